import { CatalyzeError, quote } from "../diagnostics/problem.ts";
import type { Communicator, Reduction } from "../parallel/communicator.ts";
import { launchOf, type WorldFeature } from "../parallel/launch.ts";
import { type Addon, loadAddon, type OpenRanks, type RankAndSize, type Room } from "./mpi-addon.ts";

export interface MpiFeature extends WorldFeature {
  /** Starts MPI, unless the process has. Gives this process's rank in the world, and the world's size. */
  start(): RankAndSize;
  /** These ranks of the world, numbered in this order. They all call it, and the others need not. */
  group(ranks: readonly number[]): Communicator;
  /** A communicator that native code in this process has made, by the number that `MPI_Comm_c2f` gives. */
  fromHandle(handle: number): Communicator;
}

const REDUCTIONS: readonly Reduction[] = ["sum", "min", "max"];

/** A process starts MPI once. */
let started: { readonly addon: Addon; readonly place: RankAndSize } | undefined;
let world: Communicator | undefined;

function start(): NonNullable<typeof started> {
  if (!started) {
    const addon = loadAddon();
    process.on("exit", addon.exitWith);
    started = { addon, place: addon.start() };
  }
  const { ranks } = launchOf();
  if (started.place.size > 1 || ranks < 2) return started;
  throw new CatalyzeError(`At least ${ranks} ranks were launched, but MPI finds this one alone.`, {
    remedy: "Compile the addon with the mpicc that belongs to your launcher. MPICC names it.",
  });
}

function checkRank(rank: number, size: number): number {
  if (Number.isInteger(rank) && rank >= 0 && rank < size) return rank;
  throw new CatalyzeError(`There is no rank ${quote(rank)}.`, { remedy: `Give one from 0 to ${size - 1}.` });
}

/** What arrives during a collective, by sender in rising order. */
function receive(collective: (room: Room) => void): [sender: number, bytes: Uint8Array][] {
  const received: [number, Uint8Array][] = [];
  collective((sender, size) => {
    const bytes = new Uint8Array(new ArrayBuffer(size));
    received.push([sender, bytes]);
    return bytes;
  });
  return received.sort(([a], [b]) => a - b);
}

function communicatorOf(addon: Addon, { id, rank, size }: OpenRanks): Communicator {
  return {
    rank,
    size,
    allReduce(values, reduction) {
      if (!REDUCTIONS.includes(reduction)) {
        throw new CatalyzeError(`${quote(reduction)} is not a reduction.`, {
          remedy: 'Give "sum", "min" or "max".',
        });
      }
      const combined = new Float64Array(values);
      addon.allReduce(id, combined, REDUCTIONS.indexOf(reduction));
      return combined;
    },
    broadcast(bytes, root) {
      const sent = checkRank(root, size) === rank ? bytes : new Uint8Array(0);
      return receive((room) => addon.broadcast(id, sent, root, room))[0][1];
    },
    allGather: (bytes) => receive((room) => addon.allGather(id, bytes, null, room)).map(([, part]) => part),
    exchange(outgoing) {
      const receivers = Int32Array.from(outgoing.keys(), (to) => checkRank(to, size));
      return new Map(receive((room) => addon.exchange(id, [...outgoing.values()], receivers, room)));
    },
  };
}

/** Joins the ranks that `mpirun` started. A `Processor` uses their world unless it is given a communicator. */
export const Mpi: MpiFeature = {
  feature: "Mpi",
  start: () => start().place,
  world() {
    const { addon } = start();
    world ??= communicatorOf(addon, addon.openWorld());
    return world;
  },
  group(ranks) {
    const { addon, place } = start();
    const members = Int32Array.from(ranks, (rank) => checkRank(rank, place.size));
    if (!members.includes(place.rank) || new Set(members).size < members.length) {
      throw new CatalyzeError(`Rank ${place.rank} cannot join the group ${quote(ranks)}.`, {
        remedy: "List each member once, and call this on the members alone.",
      });
    }
    return communicatorOf(addon, addon.openGroup(members));
  },
  fromHandle(handle) {
    const { addon } = start();
    const opened = handle === (handle | 0) && addon.openHandle(handle);
    if (opened) return communicatorOf(addon, opened);
    throw new CatalyzeError(`${quote(handle)} is not the handle of a communicator.`, {
      remedy: "Give the number that MPI_Comm_c2f returns for one that this rank is in.",
    });
  },
};

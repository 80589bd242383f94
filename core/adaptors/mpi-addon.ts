// Finds the MPI addon, or compiles it with the site's compiler, and loads it.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  accessSync,
  existsSync,
  constants as files,
  mkdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
} from "node:fs";
import { constants, homedir, tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { CatalyzeError, inContext, quote, quoteAll } from "../diagnostics/problem.ts";
import { makeFolder } from "../io/output-file.ts";

export interface RankAndSize {
  readonly rank: number;
  readonly size: number;
}

export interface OpenRanks extends RankAndSize {
  readonly id: number;
}

/** Gives the memory for a message that arrives. */
export type Room = (sender: number, size: number) => Uint8Array;

/** What mpi/addon.c offers. */
export interface Addon {
  start(): RankAndSize;
  exitWith(status: number): void;
  openWorld(): OpenRanks;
  openGroup(members: Int32Array): OpenRanks;
  openHandle(handle: number): OpenRanks | undefined;
  allReduce(id: number, values: Float64Array, reduction: number): void;
  broadcast(id: number, bytes: Uint8Array, root: number, room: Room): void;
  allGather(id: number, bytes: Uint8Array, unused: null, room: Room): void;
  exchange(id: number, messages: Uint8Array[], receivers: Int32Array, room: Room): void;
}

const SOURCE_FILES = ["addon.c", "collectives.c", "collectives.h", "node-api.h", "compile.sh"];
/** A rank that has held the lock for this long was probably killed. */
const STALE_MILLISECONDS = 30_000;
const POLL_MILLISECONDS = 50;

const compileByHand = (sources: string): string =>
  `Load the MPI that starts the job, and run this once: sh ${JSON.stringify(join(sources, "compile.sh"))}`;

/** Tells one MPI's compiler from another's without running it, which thousands of ranks should not do at once. */
function compilerIdentity(sources: string): string {
  const { MPICC, CFLAGS, PATH = "" } = process.env;
  const [command] = (MPICC?.trim() || "mpicc").split(/\s+/);
  const found = PATH.split(delimiter)
    .map((folder) => resolve(folder, command))
    .find(existsSync);
  if (found) return [realpathSync(found), statSync(found).mtimeMs, MPICC, CFLAGS, process.arch].join();
  throw new CatalyzeError(`The MPI addon is not compiled, and there is no ${quote(command)} here.`, {
    remedy: `${compileByHand(sources)}\nMPICC names another compiler.`,
  });
}

/** Code is loaded from this folder, so nobody else may be able to write to it. */
function isPrivateFolder(folder: string): boolean {
  try {
    makeFolder(folder, 0o700);
    accessSync(folder, files.W_OK);
    const { uid, mode } = statSync(folder);
    return uid === process.getuid?.() && (mode & 0o022) === 0;
  } catch {
    return false;
  }
}

function cacheFolder(sources: string): string {
  const folders = [
    join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "catalyze"),
    join(tmpdir(), `catalyze-cache-${process.getuid?.()}`),
  ];
  const folder = folders.find(isPrivateFolder);
  if (folder) return folder;
  throw new CatalyzeError(`The MPI addon cannot be kept in any of ${quoteAll(folders)}.`, {
    remedy: `${compileByHand(sources)}\nOr set XDG_CACHE_HOME to a folder of your own.`,
  });
}

/** Says whether it is this rank's turn to compile. The lock only saves work: an addon appears whole or not at all. */
function takeLock(lock: string, waited: number): boolean {
  try {
    mkdirSync(lock);
    return true;
  } catch {
    const since = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    return Math.max(waited, Date.now() - since) > STALE_MILLISECONDS;
  }
}

function compile(sources: string, addon: string): void {
  const lock = `${addon}.lock`;
  for (let waited = 0; !takeLock(lock, waited); waited += POLL_MILLISECONDS) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL_MILLISECONDS);
    if (existsSync(addon)) return;
  }
  try {
    if (existsSync(addon)) return;
    const { status, stderr, error } = spawnSync("/bin/sh", [join(sources, "compile.sh"), addon]);
    if (status === 0) return;
    throw new CatalyzeError(`The MPI addon did not compile:\n${error?.message ?? stderr}`.trimEnd(), {
      remedy: "Set MPICC to the C compiler of the MPI that starts the job.",
    });
  } finally {
    rmSync(lock, { recursive: true, force: true });
  }
}

/** The addon beside its sources, or else one in the user's cache, which is compiled on first use. */
function findAddon(sources: string): string {
  const beside = join(sources, "addon.node");
  if (existsSync(beside)) return beside;
  if (!SOURCE_FILES.every((name) => existsSync(join(sources, name)))) {
    throw new CatalyzeError("The sources of the MPI addon are not here.", {
      place: { file: sources },
      remedy: "Build the runtime with -i mpi, and keep its folder mpi/ beside index.mjs.",
    });
  }
  const hash = createHash("sha256").update(compilerIdentity(sources));
  for (const name of SOURCE_FILES) hash.update(readFileSync(join(sources, name)));
  const addon = join(cacheFolder(sources), `mpi-${hash.digest("hex").slice(0, 16)}.node`);
  if (!existsSync(addon)) compile(sources, addon);
  return addon;
}

export function loadAddon(): Addon {
  const sources = fileURLToPath(new URL("mpi", import.meta.url));
  const file = findAddon(sources);
  const loaded = { exports: {} };
  // UCX hooks the heap as it loads. With those hooks, Node has now and then found part of its heap unmapped.
  process.env.UCX_MEM_EVENTS ??= "no";
  try {
    // Open MPI's plug-ins look for its symbols in the whole process.
    process.dlopen(loaded, file, constants.dlopen.RTLD_NOW | constants.dlopen.RTLD_GLOBAL);
  } catch (error) {
    throw inContext(error, "The MPI addon cannot be loaded: ", { remedy: compileByHand(sources) });
  }
  return loaded.exports as Addon;
}

// What the calls of Catalyst 2 mean to a processor, by ParaView's protocol.

import { delimiter } from "node:path";
import { DataDescription } from "../../../coprocessing/description.ts";
import type { PipelineHandle } from "../../../coprocessing/processor.ts";
import { onceEach } from "../../../coprocessing/reporter.ts";
import type { Reading, SteeringBoard } from "../../../coprocessing/steering-types.ts";
import type { DataObject } from "../../../data/dataset.ts";
import { heap } from "../../../data/memory.ts";
import { CatalyzeError, inContext, quote, quoteAll, refuse } from "../../../diagnostics/problem.ts";
import { didYouMean } from "../../../diagnostics/suggest.ts";
import { distinctEverywhere } from "../../../parallel/combine.ts";
import type { Communicator } from "../../../parallel/communicator.ts";
import { together } from "../../../parallel/together.ts";
import type { CatalystCommand, CatalystSession } from "../../native/runtime/catalyst-types.ts";
import type { MapRegion } from "../../native/runtime/mapping.ts";
import type { Pipelines } from "../../native/runtime/pipelines.ts";
import { Channel, type StepState } from "../blueprint/channel.ts";
import { ConduitNode, type Outline } from "../blueprint/node.ts";
import { type Entry, ioEntry, scriptEntry } from "./entries.ts";
import { IntervalTimetable } from "./interval-timetable.ts";
import { SharedTree } from "./shared-tree.ts";
import { CatalystSteering } from "./steering.ts";

/** As library/implementation.c writes it. */
interface Call extends CatalystCommand {
  readonly call: "initialize" | "execute";
  readonly root: Outline;
  readonly step: number;
  /** Absent if `catalyst/state/time` is no time. */
  readonly time?: [number];
}

/** A list, or a single string that stands for a list of one. */
function itemsOf(node: ConduitNode | undefined): ConduitNode[] {
  return node?.isText ? [node] : (node?.children ?? []);
}

export class Session implements CatalystSession {
  readonly #pipelines: Pipelines;
  readonly #ranks: Communicator;
  readonly #tree: SharedTree;
  readonly #description = new DataDescription([]);
  readonly #channels = new Map<string, Channel>();
  /** By the names that the simulation gave them. One that could not be added has no handle. */
  readonly #handles = new Map<string, PipelineHandle | undefined>();
  /** The entries with which steps have brought pipelines along, by their names. */
  readonly #brought = new Map<string, string>();
  readonly #steering: CatalystSteering;
  readonly #report: (problem: CatalyzeError) => void;
  #staticChannels: string[] = [];
  /** The data of each channel that this step needs, or why there is none. */
  readonly #grids = new Map<string, DataObject | CatalyzeError>();
  /** What is wrong with the call in hand. The rest of it is carried out all the same. */
  #faults: CatalyzeError[] = [];

  constructor(pipelines: Pipelines, mapRegion: MapRegion, ranks: Communicator) {
    this.#pipelines = pipelines;
    this.#ranks = ranks;
    this.#tree = new SharedTree(mapRegion);
    this.#report = onceEach((problem) => pipelines.print(problem));
    this.#steering = new CatalystSteering(pipelines, ranks, this.#report);
    // Channels show only with the steps.
    pipelines.inputs = undefined;
    pipelines.timetableFor = (writer) => new IntervalTimetable(writer);
  }

  async carryOut(order: CatalystCommand): Promise<void> {
    const { call, root, step, time } = order as Call;
    const node = new ConduitNode(root, this.#tree);
    this.#faults = [];
    try {
      if (call === "initialize") await this.#initialize(node);
      else await this.#execute(node.child("catalyst"), step, time?.[0]);
    } catch (error) {
      if (inContext(error, "").details.failure) throw this.#faults[0] ?? error;
      this.#note(error);
    } finally {
      this.#grids.clear();
      this.#tree.endCall();
    }
    if (this.#faults.length > 0) throw this.#faults[0];
  }

  readingsOf(board: SteeringBoard): Reading[] {
    return this.#steering.readingsOf(board);
  }

  /** Does a part of a call, whose fault must not cost the rest. */
  #attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.#note(error);
    }
  }

  #note(error: unknown): void {
    const fault = inContext(error, "");
    this.#faults.push(fault);
    this.#report(fault);
  }

  /** Collective. What differs between ranks there must not leave some of them waiting later. */
  #alike<T>(what: string, read: () => T): T {
    return together(this.#ranks, (ranks) => {
      const value = read();
      const own = JSON.stringify([value]);
      if (new TextDecoder().decode(ranks.broadcast(Buffer.from(own), 0)) === own) return value;
      throw new CatalyzeError(`${what} differs from that of the first rank.`, {
        remedy: "Give the same on all.",
      });
    });
  }

  async #initialize(root: ConduitNode): Promise<void> {
    const catalyst = root.child("catalyst");
    const [scripts, writers] = ["scripts", "pipelines"].map((name) => itemsOf(catalyst?.child(name)));
    this.#staticChannels = this.#alike("The list of scripts, pipelines and static channels", () => {
      const pythonPath = [catalyst?.child("python_path")?.text(), process.env.PYTHONPATH];
      if (pythonPath[0]) process.env.PYTHONPATH = pythonPath.filter(Boolean).join(delimiter);
      const listed = itemsOf(root.find("catalyze/static_channels")).map((name) => name.text());
      const names = [...listed, ...(process.env.CATALYZE_STATIC_CHANNELS?.split(",") ?? [])];
      return {
        names: names.map((name) => name.trim()).filter(Boolean),
        counts: [scripts.length, writers.length],
      };
    }).names;
    this.#attempt(() => this.#steering.initialize(root));
    for (const script of scripts) await this.#add(script.name, () => scriptEntry(script));
    for (const writer of writers) await this.#add(writer.name, () => ioEntry(writer));
    // From here on the library asks only about the steps that may be due, even if there is no pipeline.
    void this.#pipelines.processor;
  }

  async #add(name: string, read: () => Entry): Promise<void> {
    this.#handles.set(name, undefined);
    try {
      const { source, parameters } = together(this.#ranks, read);
      this.#handles.set(name, await this.#pipelines.add(source, parameters));
    } catch (error) {
      this.#note(error);
    }
  }

  /** The pipelines that a step names, with those that it brings along added. Without such a list, all run. */
  async #chosen(list: ConduitNode | undefined): Promise<PipelineHandle[] | undefined> {
    const entries = itemsOf(list);
    const nameOf = (entry: ConduitNode): string => (entry.isText ? entry : entry.get("name")).text();
    const names = this.#alike("catalyst/state/pipelines", () => list && entries.map(nameOf));
    if (!names) return undefined;
    for (const [at, name] of names.entries()) {
      const entry = entries[at];
      if (!entry.isText) this.#checkUnchanged(name, entry);
      if (this.#handles.has(name)) continue;
      if (entry.isText) {
        const known = [...this.#handles.keys()];
        const remedy = `${didYouMean(name, known)}The pipelines are ${quoteAll(known)}.`;
        this.#report(
          new CatalyzeError(`${entry.path} is ${quote(name)}, which names no pipeline.`, { remedy }),
        );
      } else {
        const isWriter = (): boolean => entry.child("type")?.choice(["script", "io"]) === "io";
        await this.#add(name, () => (isWriter() ? ioEntry(entry) : scriptEntry(entry)));
      }
    }
    return names.flatMap((name) => this.#handles.get(name) ?? []);
  }

  /** As in ParaView, a name keeps its first pipeline. A simulation that numbers its files itself would overwrite one. */
  #checkUnchanged(name: string, entry: ConduitNode): void {
    const settings = ["filename", "channel", "args"].map((key) => entry.child(key)?.signature).join();
    if (!this.#brought.has(name)) this.#brought.set(name, settings);
    if (this.#brought.get(name) === settings) return;
    const reason = `catalyst/state/pipelines gives ${quote(name)} another filename, channel or args, but the first ones stay.`;
    this.#report(
      new CatalyzeError(reason, { remedy: "Give a new name, or put {timestep} in the filename." }),
    );
  }

  /** Collective. A rank need not give a channel of which it holds nothing. */
  #meetChannels(channels: ConduitNode | undefined): void {
    const fresh = itemsOf(channels).flatMap(({ name }) => (this.#channels.has(name) ? [] : name));
    const [isAnyFresh] = this.#ranks.allReduce([fresh.length], "max");
    if (!isAnyFresh) return;
    for (const name of distinctEverywhere(fresh, { ...heap, communicator: this.#ranks })) {
      this.#channels.set(name, new Channel(name, this.#staticChannels.includes(name)));
      // The processor meets a channel's fault as it takes the grid, and so fails only the pipelines that read it.
      Object.defineProperty(this.#description.addInput(name), "grid", {
        get: () => {
          const grid = this.#grids.get(name);
          if (grid instanceof CatalyzeError) throw grid;
          return grid;
        },
      });
    }
  }

  async #execute(catalyst: ConduitNode | undefined, step: number, given: number | undefined): Promise<void> {
    const description = this.#description;
    const [state, channels] = [catalyst?.child("state"), catalyst?.child("channels")];
    const chosen = await this.#chosen(state?.child("pipelines"));
    const { time, wantsBlocks } = together(this.#ranks, () => {
      if (given === undefined) refuse("catalyst/state/time is not a time", "Give one finite number");
      description.userData = itemsOf(state?.child("parameters")).map((parameter) => parameter.text());
      return { time: given, wantsBlocks: !!state?.child("multiblock")?.number() };
    });
    this.#meetChannels(channels);
    this.#attempt(() => this.#steering.followChannels(channels));
    description.setTimeData(time, step);
    if (!this.#pipelines.ask(description, chosen)) return;
    for (const input of description.inputs) {
      if (input.needed) this.#read(input.name, channels?.child(input.name), { step, time, wantsBlocks });
    }
    try {
      this.#pipelines.run(description);
    } catch (error) {
      throw inContext(error, "", { failure: true });
    }
  }

  #read(name: string, node: ConduitNode | undefined, state: StepState): void {
    const input = this.#description.input(name);
    const channel = this.#channels.get(name) as Channel;
    const wants = (field: string): boolean => input.needsField(field);
    const renew = (): void => this.#pipelines.processor.declareStatic("geometry", name);
    try {
      this.#grids.set(
        name,
        together(this.#ranks, (ranks) => channel.read(node, state, wants, ranks, renew)),
      );
    } catch (error) {
      const fault = inContext(error, "");
      this.#grids.set(name, fault);
      this.#faults.push(fault);
    }
  }
}

// The past of each node: what a checkpoint saves of it, and what becomes of its outputs where a restart has lost it.
import { CatalyzeError } from "../diagnostics/problem.ts";
import { isWriter, type PipelineNode } from "../pipeline/declaration.ts";
import { inputsFirst } from "../pipeline/demand.ts";
import { describeNode, type Runtime } from "../pipeline/execute.ts";
import { namesEachStep } from "../pipeline/file-name.ts";
import { signatureOf } from "../pipeline/signature.ts";
import { Accumulation, type Share } from "./accumulation.ts";
import { folderSince, lacksSteps, redirect, startsAgain } from "./loss.ts";
import { PLAIN_DATA, strangerIn } from "./store/plain.ts";
import type { Checkpoint, Items } from "./store/store.ts";
import type { Timeline } from "./timeline.ts";
import { type Label, labelOf, pairTwins } from "./twins.ts";

/** What all ranks know of a node in a checkpoint. Each rank's own state, if it has one, is in that rank's part. Both come in lists of twins. */
interface Saved extends Label {
  readonly folder?: string;
  readonly hasState: boolean;
  readonly state?: unknown;
}

interface Past {
  epoch: number;
  readonly accumulation?: Accumulation;
  /** It started again in the middle of a simulation, so its outputs go here, within the output folder. */
  folder?: string;
  /** The pipeline for which its start has been noted. */
  notedWith?: readonly PipelineNode[];
}

const keyOf = (node: PipelineNode): string => `node ${signatureOf(node)}`;

/** Under this, `starts` notes that a writer's file holds what some node has gathered. */
const outputKeyOf = ({ declaration, properties }: PipelineNode): string =>
  `output ${declaration.name} ${properties.fileName}`;

function writersOf(node: PipelineNode, nodes: readonly PipelineNode[]): PipelineNode[] {
  return nodes.filter(
    (other) => isWriter(other) && other.properties.fileName && inputsFirst([other]).has(node),
  );
}

export function hasHistory({ declaration, properties }: PipelineNode): boolean {
  return !!declaration.history?.(properties);
}

/** Whether losing its state changes a result, and not just how a picture is framed. An own filter's state may. */
function gathers(node: PipelineNode): boolean {
  const { role, sharesState } = node.declaration;
  return role !== "writer" && (!sharesState || hasHistory(node));
}

/** Whether a writer would put something else in the place of what it wrote before this node started again. */
function endangers(lost: PipelineNode, { declaration, properties: { fileName } }: PipelineNode): boolean {
  if (lost.declaration.accumulates) return true;
  return !declaration.rewind && typeof fileName === "string" && !namesEachStep(fileName);
}

export class Pasts {
  readonly #runtime: Runtime;
  readonly #timeline: Timeline;
  readonly #pasts = new WeakMap<PipelineNode, Past>();
  #anyHasFolder = false;
  #scriptFolder?: string;

  constructor(runtime: Runtime, timeline: Timeline) {
    this.#runtime = runtime;
    this.#timeline = timeline;
  }

  accumulationOf(node: PipelineNode): Accumulation {
    return this.#of(node).accumulation as Accumulation;
  }

  /** Once in each epoch, gives a node what the checkpoint has for it. `present` has the nodes of all pipelines. */
  takeUp(node: PipelineNode, present: readonly PipelineNode[]): CatalyzeError[] {
    const past = this.#of(node);
    const { epoch, checkpoint } = this.#timeline;
    if (past.epoch === epoch) return [];
    past.epoch = epoch;
    past.folder = past.notedWith = undefined;
    past.accumulation?.restart();
    const saved = checkpoint?.common[keyOf(node)] as Saved[] | undefined;
    if (checkpoint && saved) {
      const twins = present.filter((other) => signatureOf(other) === signatureOf(node));
      const at = pairTwins(twins.map(labelOf), saved)[twins.indexOf(node)];
      if (at !== undefined) return this.#restore(node, saved[at], at, checkpoint);
    }
    // Where the run itself has gone back, a node that does not accumulate still has its state.
    if (!gathers(node) || (!past.accumulation && this.#runtime.states.has(node))) return [];
    return this.#hasBegunBefore(node, present) ? this.lose(node, this.#timeline.absence) : [];
  }

  /** Lets a node start again, and keeps its writers away from its earlier results. */
  lose(node: PipelineNode, because: string, remedy?: string): CatalyzeError[] {
    const past = this.#of(node);
    const { step } = this.#timeline;
    const { accumulation } = past;
    accumulation?.restart();
    if (accumulation || hasHistory(node)) past.folder = folderSince(step);
    this.#anyHasFolder ||= !!past.folder;
    const problem = startsAgain(describeNode(node), step, because, {
      place: node.place,
      remedy,
      folder: past.folder,
    });
    if (accumulation) return [problem];
    this.#runtime.warn(problem);
    return [];
  }

  /** `nodes` are those of its pipeline. */
  noteStart(node: PipelineNode, nodes: readonly PipelineNode[]): void {
    const past = this.#of(node);
    const { accumulation } = past;
    const hasBegun = accumulation ? accumulation.hasSamples : this.#runtime.states.has(node) && gathers(node);
    if (!hasBegun || past.notedWith === nodes) return;
    past.notedWith = nodes;
    this.#timeline.noteStart(signatureOf(node), node.declaration.name);
    if (accumulation)
      for (const writer of writersOf(node, nodes)) this.#timeline.noteStart(outputKeyOf(writer), "output");
  }

  /** Runs a script, whose writers go to `folder` if it has one. */
  within<T>(folder: string | undefined, work: () => T): T {
    this.#scriptFolder = folder;
    try {
      return work();
    } finally {
      this.#scriptFolder = undefined;
    }
  }

  folderOf(node: PipelineNode): string | undefined {
    const folders = this.#scriptFolder ? [this.#scriptFolder] : [];
    for (const source of this.#anyHasFolder ? inputsFirst([node]) : []) {
      if (typeof source === "string") continue;
      const folder = this.#pasts.get(source)?.folder;
      if (folder && endangers(source, node)) folders.push(folder);
    }
    if (folders.length === 0) return undefined;
    // A filter's "fileName" is one that it reads.
    return redirect(
      isWriter(node) ? node.properties.fileName : undefined,
      folders,
      this.#runtime.outputDirectory,
    );
  }

  /** Adds a node's past to a checkpoint that is being made. Collective. */
  save(node: PipelineNode, common: Items, own: Items): void {
    const { accumulation, folder } = this.#of(node);
    const { states, communicator } = this.#runtime;
    const state = accumulation ? accumulation.share : states.get(node);
    const stranger = strangerIn(state);
    const [hasState, isStrange] = communicator.allReduce(
      [Number(state !== undefined), Number(!!stranger)],
      "max",
    );
    if (isStrange) {
      const problem = new CatalyzeError(
        `${describeNode(node)} remembers ${stranger ?? "something on another rank"}, which a checkpoint cannot hold.`,
        { place: node.place, remedy: `${PLAIN_DATA}.` },
      );
      if (accumulation) throw problem;
      this.#runtime.warn(problem);
      return;
    }
    const { sharesState } = node.declaration;
    if (!hasState && !accumulation && !sharesState) return;
    const saved: Saved = {
      ...labelOf(node),
      folder,
      hasState: !!hasState,
      state: sharesState ? state : undefined,
    };
    const key = keyOf(node);
    const twins = [...((common[key] ?? []) as Saved[]), saved];
    common[key] = twins;
    if (hasState && !sharesState) own[key] = { ...(own[key] as Items), [twins.length - 1]: state };
  }

  /** Whether an earlier run gathered a result that this node would replace. */
  #hasBegunBefore(node: PipelineNode, present: readonly PipelineNode[]): boolean {
    const { starts, isUnreadable } = this.#timeline;
    const { accumulates, name } = node.declaration;
    if (isUnreadable) return accumulates || hasHistory(node);
    if (accumulates && writersOf(node, present).some((writer) => outputKeyOf(writer) in starts)) return true;
    // One that no node stands for any more is taken for this one, before its settings were changed.
    const isOrphan = (signature: string): boolean =>
      !present.some((other) => signatureOf(other) === signature);
    return Object.entries(starts).some(
      ([signature, { type }]) => type === name && (signature === signatureOf(node) || isOrphan(signature)),
    );
  }

  #restore(
    node: PipelineNode,
    saved: Saved,
    twin: number,
    { parts, ranks, step }: Checkpoint,
  ): CatalyzeError[] {
    const past = this.#of(node);
    const { states, communicator } = this.#runtime;
    const own = parts.map((part) => (part[keyOf(node)] as Items | undefined)?.[twin]);
    past.folder = saved.folder;
    this.#anyHasFolder ||= !!saved.folder;
    if (this.#timeline.hasGap && gathers(node) && saved.hasState)
      this.#runtime.warn(lacksSteps(describeNode(node), step, this.#timeline.step, node.place));
    if (past.accumulation) {
      past.accumulation.restart(saved.hasState ? { shares: own as Share[], ranks } : undefined, step);
    } else if (saved.hasState && !node.declaration.sharesState && ranks !== communicator.size) {
      const because = `it was saved by ${ranks} ranks, and this run has ${communicator.size}.`;
      return this.lose(node, because, "Restart on as many ranks, or declare it with defineAccumulator.");
    } else {
      const state = saved.state ?? own[0];
      if (state === undefined) states.delete(node);
      else states.set(node, state);
    }
    return [];
  }

  #of(node: PipelineNode): Past {
    let past = this.#pasts.get(node);
    if (!past) {
      const accumulation = node.declaration.accumulates
        ? new Accumulation(node, this.#runtime.pool)
        : undefined;
      past = { epoch: 0, accumulation };
      this.#pasts.set(node, past);
    }
    return past;
  }
}

import type { LeafPlace } from "../data/composite.ts";
import type { Dataset, PolyData } from "../data/dataset.ts";
import type { Memory } from "../data/memory.ts";
import type { CatalyzeError } from "../diagnostics/problem.ts";
import type { Communicator } from "../parallel/communicator.ts";
import type { PipelineNode } from "./declaration.ts";
import type { FeatureLookup } from "./feature.ts";

/** What lasts for a whole run, as far as features need it. */
export interface Run {
  readonly communicator: Communicator;
  /** What each feature keeps for all pipelines of the run, under the feature's name, and each series under its path. */
  readonly shared: Map<string, unknown>;
  warn(warning: CatalyzeError): void;
  /** @internal Set by the feature BackgroundWriting, for writers. */
  background?: object;
}

/** What the feature GhostCells offers a node whose input it has widened. */
export interface Pieces {
  /** On some rank, a dataset is not all in one piece. */
  readonly areDivided: boolean;
  /** For a filter that makes cells of ghost cells only to compute with them. */
  withoutGhostCells(surface: PolyData): PolyData;
}

interface StepContext extends Memory {
  readonly step: number;
  readonly time: number;
  readonly rank: number;
  /** The number of ranks. */
  readonly size: number;
  /**
   * Builds something from a dataset's points and cells alone, such as a locator, and keeps it for later steps
   * while the simulation says that they stay as they are. `key` tells apart several things of one node.
   * `build` must allocate from the memory that it is given, and must not read the dataset's arrays.
   * It should release its scratch, which may otherwise last as long as the result. `isKept` says that the result will.
   */
  derive<T>(data: Dataset, key: string, build: (memory: Memory, isKept?: boolean) => T): T;
  /** Tells the user, once, of something that does not stop the node. */
  warn(reason: string, remedy?: string): void;
  /** @internal */
  readonly feature: FeatureLookup;
  /** @internal */
  readonly pieces?: Pieces;
  /** @internal The steps along each edge into which all blocks and ranks divide their cells. Absent if none need to. */
  readonly divisions?: number;
}

/** What a leaf filter works with. It has no collectives, because ranks hold different numbers of leaves. */
export interface LeafContext extends StepContext {
  readonly place: LeafPlace;
}

/** What an algorithm of the whole input works with. It runs once on every rank. */
export interface Context extends StepContext {
  readonly communicator: Communicator;
  readonly outputDirectory: string;
  /** @internal */
  readonly run: Run;
  /** @internal Absent where a page runs an algorithm's code by itself. */
  readonly node?: PipelineNode;
  /** What this node remembers between the steps on which it runs. It must hold no array from this context. A checkpoint saves it, if it is plain data. */
  state<T>(create: () => T): T;
}

/** @internal The id of each node, or the name of each simulation input, on the port "input". */
export function inputIdsOf({ node }: Context): string[] {
  return node?.inputs.input?.map((source) => (typeof source === "string" ? source : source.id)) ?? [];
}

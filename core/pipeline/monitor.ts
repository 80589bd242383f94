import type { PipelineNode } from "./declaration.ts";
import type { Moment } from "./execute.ts";

/** Looks on as nodes run: for the C library, which holds a step to a time limit, and for the feature Costs. */
export interface Monitor {
  /** Runs a node's own work. */
  attend<T>(node: PipelineNode, work: () => T): T;
  /** Runs work that waits for a person, and so counts against no limit. */
  pause?<T>(work: () => T): T;
  /** Whether an optional output that is due fits in the budget. Collective. */
  allows?(writer: PipelineNode, moment: Moment): boolean;
  /** Hears of bytes that another thread has written for a node. */
  wrote?(node: PipelineNode, bytes: number): void;
}

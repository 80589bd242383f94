import type { CatalyzeError } from "../diagnostics/problem.ts";
import { isWriter, type PipelineNode } from "../pipeline/declaration.ts";
import type { Runtime } from "../pipeline/execute.ts";
import type { StepInputs } from "../pipeline/executive.ts";
import type { DataDescription } from "./description.ts";

/** A pipeline as the processor sees it, whether it came from a file, from code or from a script. */
export interface Pipeline {
  /** Its writers, as far as they are known. */
  readonly writers?: readonly PipelineNode[];
  /** Says whether it is due, and marks what it needs in the description. */
  request(description: DataDescription): boolean;
  /** Drops what an abandoned run has stored of `step` and of later ones, and returns what failed. Collective. */
  rewind(step: number): CatalyzeError[];
  /** Does what the last request found due, and returns what failed. */
  run(description: DataDescription, inputs: StepInputs): CatalyzeError[];
  /** The mistakes that show once the simulation's inputs are known. */
  checkInputs(names: readonly string[]): CatalyzeError[];
  /** Returns what failed. */
  finalize(): CatalyzeError[];
  /** Another takes its place, and goes on with those of its nodes that it keeps. */
  retire?(): void;
}

/** Throws if one of these writers would share a file with another, or with one of the run that is not in the list `own`. */
export function checkOutputs(
  nodes: readonly PipelineNode[],
  { pipelines, outputDirectory }: Runtime,
  own?: readonly PipelineNode[],
): void {
  const writers = nodes.filter(isWriter);
  const others = [...pipelines].flatMap(({ writers = [] }) => (writers === own ? [] : writers));
  writers[0]?.declaration.checkFiles?.(writers, others, outputDirectory);
}

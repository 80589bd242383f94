import type { CatalyzeError } from "../diagnostics/problem.ts";
import type { StepInputs } from "../pipeline/executive.ts";
import type { DataDescription } from "./description.ts";

/** A pipeline as the processor sees it, whether it came from a file, from code or from a script. */
export interface Pipeline {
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

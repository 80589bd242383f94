import type { CatalyzeError } from "../diagnostics/problem.ts";
import type { StepInputs } from "../pipeline/executive.ts";
import type { DataDescription } from "./description.ts";

/** A pipeline as the processor sees it, whether it came from a file, from code or from a script. */
export interface Pipeline {
  /** Says whether it is due, and marks what it needs in the description. */
  request(description: DataDescription): boolean;
  /** Does what the last request found due, and returns what failed. */
  run(description: DataDescription, inputs: StepInputs): CatalyzeError[];
  /** The mistakes that show once the simulation's inputs are known. */
  checkInputs(names: readonly string[]): CatalyzeError[];
  /** Returns what failed. */
  finalize(): CatalyzeError[];
}

// What the converter in converter/ is asked, and what it answers.
import type { Declaration } from "../pipeline/declaration.ts";
import type { PipelineDefinition } from "../pipeline/load.ts";

export interface Request {
  /** The script's absolute path. */
  readonly file: string;
  readonly text: string;
  /** What `catalyst.get_args()` gives. */
  readonly args: readonly string[];
  readonly ranks: number;
  /** The simulation's inputs, if they are known yet. */
  readonly inputs: readonly string[] | null;
  readonly algorithms: Readonly<Record<string, Declaration>>;
}

/** A line of a file, which is named from the script's folder. The script itself has no name. */
export type Line = readonly [file: string, line: number] | null;

export interface Problem {
  readonly reason: string;
  readonly remedy?: string;
  readonly place?: Line;
  readonly missingName?: string | null;
}

export interface Conversion {
  readonly nodes: PipelineDefinition["nodes"];
  /** The script's ExtractsOutputDirectory, where the nodes' relative file names lead. */
  readonly folder: string;
  /** The line behind each node, and behind each of its properties. */
  readonly places: readonly (readonly [path: readonly string[], line: Line])[];
  readonly warnings: readonly Problem[];
  /** What the script asked of its surroundings, with the answers: "args", "variable HOME", "neighbour views.py". */
  readonly facts: Readonly<Record<string, unknown>>;
}

export type Answer = Conversion | { readonly failure: Problem };

import type { DataObject } from "../data/dataset.ts";
import { GHOST_ARRAY } from "../data/ghosts.ts";
import { DEGREES_ARRAY, WEIGHTS_ARRAY } from "../data/shape-arrays.ts";
import { quote, quoteAll, refuse } from "../diagnostics/problem.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import { type Fields, uniteFields } from "../pipeline/property.ts";

/** No pipeline names these arrays, and every one needs them. */
const PARTS_OF_GRID = [GHOST_ARRAY, DEGREES_ARRAY, WEIGHTS_ARRAY];

const NO_FIELDS: Fields = [];

/** One of the simulation's inputs: what this step needs of it, and its grid. */
export class InputDescription {
  readonly name: string;
  /** Whether this step needs the grid. `requestDataDescription` sets it. */
  needed = false;
  /** The point and cell arrays that this step needs. */
  fields: Fields = NO_FIELDS;
  grid?: DataObject;
  /** For a structured grid on several ranks: the extent of all pieces together. */
  wholeExtent?: readonly number[];
  /** @internal Counts the calls of `request`. */
  requests = 0;

  constructor(name: string) {
    this.name = name;
  }

  needsField(name: string): boolean {
    return (
      this.needed && (this.fields === "all" || this.fields.includes(name) || PARTS_OF_GRID.includes(name))
    );
  }

  /** Hands over the grid. Its memory is only read, and only until `coProcess` returns. */
  setGrid(grid: DataObject): void {
    this.grid = grid;
  }

  /** For a script's `requestDataDescription`: asks for this input, with some fields or with all. */
  request(fields: Fields = "all"): void {
    this.needed = true;
    this.requests++;
    this.fields = uniteFields(this.fields, fields);
  }
}

/** Forgets what the last request asked for. */
export function clearRequests({ inputs }: DataDescription): void {
  for (let at = 0; at < inputs.length; at++) {
    inputs[at].needed = false;
    inputs[at].fields = NO_FIELDS;
  }
}

/** What the simulation and its pipelines tell each other about one step. Reuse one for the whole run. */
export class DataDescription {
  step = 0;
  time = 0;
  /** Makes every output due. `coProcess` resets it. */
  forceOutput = false;
  /** Anything that the simulation and its scripts want to tell each other. */
  userData: unknown;
  readonly inputs: InputDescription[] = [];

  constructor(inputs: readonly string[] = ["input"]) {
    for (const name of inputs) this.addInput(name);
  }

  setTimeData(time: number, step: number): void {
    this.time = time;
    this.step = step;
  }

  addInput(name: string): InputDescription {
    if (!this.inputs.some((input) => input.name === name)) this.inputs.push(new InputDescription(name));
    return this.input(name);
  }

  input(name = "input"): InputDescription {
    const found = this.inputs.find((input) => input.name === name);
    if (found) return found;
    const names = this.inputs.map((input) => input.name);
    refuse(`There is no input ${quote(name)}`, `${didYouMean(name, names)}The inputs are ${quoteAll(names)}`);
  }
}

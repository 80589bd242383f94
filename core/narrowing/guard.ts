// Marks code that only some kinds of data, or some choices of a property, can reach.

/** The words that a guard may use, each with the kinds of data that it stands for. */
export const KIND_WORDS = {
  image: ["image"],
  rectilinear: ["rectilinear"],
  curvilinear: ["curvilinear"],
  polydata: ["polydata"],
  unstructured: ["unstructured"],
  table: ["table"],
  multiblock: ["multiblock"],
  multipiece: ["multipiece"],
  amr: ["amr"],
  lattice: ["image", "rectilinear"],
  structured: ["image", "rectilinear", "curvilinear"],
  mesh: ["polydata", "unstructured"],
  composite: ["multiblock", "multipiece", "amr"],
} as const;

/** What only some runs use, whatever their algorithms. Only `--exact` leaves these out. */
export const USES = ["parameters", "series of files", "several ranks"] as const;

/** A value of a property that is a choice or a boolean, or the `type` of a sub-object. Any other property is `true` if it is given. */
export type Chosen = string | boolean;

/** A kind of data, a use, or properties with the values in question. The property `feature` asks for the runtime's features. */
export type Case =
  | keyof typeof KIND_WORDS
  | (typeof USES)[number]
  | { readonly [property: string]: Chosen | readonly Chosen[] };

/**
 * Says that the rest of this block runs only in one of these cases. It does nothing, and a bundle drops the call.
 * A build in which none of them can arise puts a refusal in the place of the rest of the block. So a guard never
 * decides what runs, and a wrong one cannot change a result. Write it as a statement, with its cases as literals.
 */
export function onlyFor(...cases: readonly Case[]): void;
// esbuild drops the calls of an empty function only if it has no rest parameter.
export function onlyFor(): void {}

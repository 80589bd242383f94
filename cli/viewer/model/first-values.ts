// What a new node starts with, so that it gives something to look at on the data that it was added to.
import type { Bounds } from "../../../core/data/dataset.ts";
import type { Figures } from "../../../core/live/protocol.ts";
import type { CatalogEntry } from "../../inspect/catalog/catalog.ts";
import { type Members, withMembers } from "../../protocol/definition.ts";
import { fittingArrays, type Range, rangeOf, referenceTo, usualArray, workingRange } from "./arrays.ts";
import { valueAt } from "./numbers.ts";

const AXES = [0, 1, 2];
const UNIT: Range = [0, 1];
/** The properties whose variants are shapes that cut or select. */
const SHAPES = ["sliceType", "clipType", "intersectWith"];

const along = (bounds: Bounds, axis: number): Range => [bounds[2 * axis], bounds[2 * axis + 1]];
const sidesOf = (bounds: Bounds): number[] => AXES.map((axis) => bounds[2 * axis + 1] - bounds[2 * axis]);
const pointAt = (bounds: Bounds, share: number): number[] =>
  AXES.map((axis) => valueAt(along(bounds, axis), share, 5));
const shareOfSize = (bounds: Bounds, share: number): number =>
  Number((share * Math.max(...sidesOf(bounds))).toPrecision(3));

function placedShape(type: string, bounds: Bounds): Members {
  const center = pointAt(bounds, 0.5);
  const sides = sidesOf(bounds);
  if (type === "Plane") {
    const across = Math.max(0, sides.findIndex(Boolean));
    return { origin: center, normal: AXES.map((axis) => Number(axis === across)) };
  }
  if (type === "Sphere" || type === "Cylinder") return { center, radius: shareOfSize(bounds, 0.25) };
  if (type !== "Box") return {};
  return { position: pointAt(bounds, 0.25), length: sides.map((side) => valueAt([0, side], 0.5, 5)) };
}

function firstSelection(type: string, figures: Figures | undefined): Members {
  if (type === "Locations") return { locations: figures?.bounds ? pointAt(figures.bounds, 0.5) : [0, 0, 0] };
  if (type !== "Query") return { ids: [0] };
  const array = usualArray(figures, 1);
  if (!array) return { queryString: "id < 100" };
  const queryString = `${inFormula(array.name)} > ${valueAt(rangeOf(array) ?? UNIT, 0.5)}`;
  return { queryString, fieldType: array.association === "CELLS" ? "CELL" : "POINT" };
}

/** A sub-object of the given type, placed within the data. */
export function firstVariant(property: string, type: string, figures: Figures | undefined): Members {
  if (property === "selection") return { type, ...firstSelection(type, figures) };
  if (type === "Edges")
    return { type, edges: [0, (figures?.bounds && shareOfSize(figures.bounds, 0.5)) || 1] };
  return { type, ...(SHAPES.includes(property) && figures?.bounds ? placedShape(type, figures.bounds) : {}) };
}

function inFormula(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) ? name : JSON.stringify(name);
}

function firstFormula(figures: Figures | undefined): Members {
  const array = usualArray(figures);
  if (!array) return { function: "coordsX" };
  const name = inFormula(array.name);
  return {
    function: array.components > 1 ? `mag(${name})` : name,
    attributeType: array.association === "CELLS" ? "Cell Data" : undefined,
  };
}

interface Circumstances {
  readonly figures: Figures | undefined;
  /** That of the array that the node works on. */
  readonly range: Range;
}

function firstCellArray({ figures }: Circumstances): string[] {
  const arrays = fittingArrays(figures, 1).filter(({ association }) => association === "CELLS");
  return arrays.slice(0, 1).map(({ name }) => name);
}

const STARTS: Readonly<Record<string, (circumstances: Circumstances) => Members>> = {
  Calculator: ({ figures }) => firstFormula(figures),
  Clip: ({ figures }) => ({ clipType: firstVariant("clipType", "Plane", figures) }),
  Contour: ({ range }) => ({ isosurfaces: [valueAt(range, 0.5)] }),
  ExtractAMRBlocks: () => ({ selectedDataSets: [0, 0] }),
  ExtractBlock: () => ({ selectors: ["/Root/*"] }),
  ExtractCellsByRegion: ({ figures }) => ({ intersectWith: firstVariant("intersectWith", "Plane", figures) }),
  ExtractCTHFragments: (given) => ({ selectMaterialFractionArrays: firstCellArray(given) }),
  ExtractCTHParts: (given) => ({ volumeArrays: firstCellArray(given) }),
  ExtractLevel: () => ({ levels: [0] }),
  ExtractSelection: ({ figures }) => ({ selection: firstVariant("selection", "Query", figures) }),
  Glyph: ({ figures }) => {
    const vectors = usualArray(figures, 3);
    return { orientationArray: vectors && referenceTo(vectors, figures) };
  },
  IsoVolume: ({ range }) => ({ thresholdRange: [valueAt(range, 0.25), valueAt(range, 0.75)] }),
  Slice: ({ figures }) => ({ sliceType: firstVariant("sliceType", "Plane", figures) }),
  Threshold: ({ range }) => ({ lowerThreshold: valueAt(range, 0.5) }),
  Tube: ({ figures }) => ({ radius: (figures?.bounds && shareOfSize(figures.bounds, 0.005)) || undefined }),
};

/** Their first array property is one that they can do without. */
const NAME_NO_ARRAY = ["Clip", "Glyph", "Tube"];

function firstArray(entry: CatalogEntry, figures: Figures | undefined): Members {
  const found = Object.entries(entry.properties).find(([, { type }]) => type === "array");
  if (!found || entry.role === "writer" || NAME_NO_ARRAY.includes(entry.name)) return {};
  const [name, { components }] = found;
  const array = usualArray(figures, components);
  return { [name]: array && referenceTo(array, figures) };
}

/** A file name that no other writer has. A node's id may hold anything, so only its plain characters are used. */
export function firstFileName(entry: CatalogEntry, source: string, taken: readonly unknown[]): string {
  const stem = source.replace(/[^\p{L}\p{N}_-]+/gu, "_");
  const ending = { CinemaWriter: ".cdb", Screenshot: "_%t.png" }[entry.name] ?? "_%t";
  let name = stem + ending;
  for (let count = 2; taken.includes(name); count++) name = stem + count + ending;
  return name;
}

export function firstValues(entry: CatalogEntry, figures: Figures | undefined): Members {
  const array = withMembers({}, firstArray(entry, figures));
  const range = workingRange(array, entry, figures) ?? UNIT;
  return withMembers(array, STARTS[entry.name]?.({ figures, range }) ?? {});
}

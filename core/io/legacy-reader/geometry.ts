// Collects the points and cells of a dataset, whose keywords may come in any order.
import { type DataArray, dataArray } from "../../data/array.ts";
import { lengthOf, perAxis, pointDimensions } from "../../data/counts.ts";
import { type CellArray, type Extent, type Leaf, POLY_PARTS } from "../../data/dataset.ts";
import { EMPTY_POLYDATA, NO_CELLS } from "../../data/empty.ts";
import { GHOST_ARRAY, HIDDEN_POINT } from "../../data/ghosts.ts";
import { heap } from "../../data/memory.ts";
import { IDENTITY } from "../../data/points.ts";
import { floats } from "../../data/values.ts";
import { LEGACY_PARTS } from "../legacy-names.ts";
import { readCells, readCellTypes, separateFaces } from "./cells.ts";
import type { LegacyStream } from "./stream.ts";
import { readArray } from "./values.ts";

const SIZE = ["DIMENSIONS", "EXTENT"];
const COORDINATES = ["X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES"];
const NO_ARRAYS = { pointData: [], cellData: [], fieldData: [] };

export const GEOMETRY_KEYWORDS: Readonly<Record<Leaf["kind"], readonly string[]>> = {
  image: [...SIZE, "ORIGIN", "SPACING", "ASPECT_RATIO", "DIRECTION"],
  rectilinear: [...SIZE, ...COORDINATES],
  curvilinear: [...SIZE, "POINTS", "BLANKING"],
  polydata: ["POINTS", ...Object.values(LEGACY_PARTS)],
  unstructured: ["POINTS", "CELLS", "CELL_TYPES"],
  table: [],
};

export class Geometry {
  readonly #stream: LegacyStream;
  readonly #seen = new Set<string>();
  readonly #lists = new Map<string, number[]>();
  readonly #arrays = new Map<string, DataArray>();
  readonly #cells = new Map<string, CellArray>();
  #types?: Uint8Array;

  constructor(stream: LegacyStream) {
    this.#stream = stream;
  }

  /** What follows one of `GEOMETRY_KEYWORDS`. */
  read(keyword: string): void {
    const stream = this.#stream;
    if (this.#seen.has(keyword))
      throw stream.problem(`${keyword} stands here a second time.`, "Join the two, or remove one.");
    this.#seen.add(keyword);
    const array = (name: string, components = 1) =>
      this.#arrays.set(
        keyword,
        readArray(stream, name, stream.count(`the number of ${keyword}`), () => components),
      );
    switch (keyword) {
      case "DIMENSIONS": {
        const dimensions = perAxis(() => stream.count("a dimension"));
        const extent = dimensions.flatMap((points) => [0, points - 1]);
        this.#lists.set("EXTENT", extent);
        return;
      }
      case "EXTENT":
        this.#lists.set(keyword, stream.list(6, keyword, "Int32"));
        return;
      case "ORIGIN":
        this.#lists.set(keyword, stream.list(3, keyword));
        return;
      case "SPACING":
      case "ASPECT_RATIO":
        this.#lists.set("SPACING", stream.list(3, keyword));
        return;
      case "DIRECTION":
        this.#lists.set(keyword, stream.list(9, keyword));
        return;
      case "POINTS":
        array("Points", 3);
        return;
      case "BLANKING":
        array(keyword);
        return;
      case "CELL_TYPES":
        this.#types = readCellTypes(stream);
        return;
      default:
        if (COORDINATES.includes(keyword)) array(keyword[0].toLowerCase());
        else this.#cells.set(keyword, readCells(stream, keyword));
    }
  }

  /** The dataset without its arrays. */
  build(kind: Leaf["kind"]): Leaf {
    if (kind === "table") return { kind, rowData: [], fieldData: [] };
    if (kind === "polydata" || kind === "unstructured") {
      const points = this.#need(this.#arrays, "POINTS");
      if (kind === "unstructured") return { kind, points, ...this.#typedCells(), ...NO_ARRAYS };
      const [verts, lines, polys, strips] = POLY_PARTS.map(
        (part) => this.#cells.get(LEGACY_PARTS[part]) ?? NO_CELLS,
      );
      return { ...EMPTY_POLYDATA, points, verts, lines, polys, strips };
    }
    const extent = this.#need(this.#lists, "EXTENT", "DIMENSIONS") as unknown as Extent;
    if (kind === "curvilinear") {
      const points = this.#need(this.#arrays, "POINTS");
      return { kind, extent, points, ...NO_ARRAYS, pointData: this.#hiddenPoints() };
    }
    if (kind === "rectilinear") {
      const coordinates = [
        this.#planes(0, extent),
        this.#planes(1, extent),
        this.#planes(2, extent),
      ] as const;
      return { kind, extent, coordinates, ...NO_ARRAYS };
    }
    const origin = perAxis((axis) => this.#lists.get("ORIGIN")?.[axis] ?? 0);
    const spacing = perAxis((axis) => this.#lists.get("SPACING")?.[axis] ?? 1);
    return {
      kind,
      extent,
      origin,
      spacing,
      direction: this.#lists.get("DIRECTION") ?? IDENTITY,
      ...NO_ARRAYS,
    };
  }

  #need<T>(found: ReadonlyMap<string, T>, key: string, keyword = key): T {
    const value = found.get(key);
    if (value) return value;
    throw this.#stream.problem(`The dataset has no ${keyword}.`);
  }

  /** Writers of flat grids may leave out the axis that has one plane. */
  #planes(axis: number, extent: Extent): DataArray {
    const lacking = pointDimensions(extent)[axis] === 1 && !this.#seen.has(COORDINATES[axis]);
    return lacking
      ? dataArray("xyz"[axis], new Float64Array(1))
      : this.#need(this.#arrays, COORDINATES[axis]);
  }

  /** BLANKING has a zero for each hidden point. */
  #hiddenPoints(): DataArray[] {
    const visible = this.#arrays.get("BLANKING");
    if (!visible) return [];
    return [
      dataArray(
        GHOST_ARRAY,
        Uint8Array.from(floats(visible, heap), (shown) => (shown ? 0 : HIDDEN_POINT)),
      ),
    ];
  }

  #typedCells() {
    const listed = this.#cells.get("CELLS") ?? NO_CELLS;
    const types = this.#types ?? new Uint8Array(0);
    if (types.length === lengthOf(listed)) return { types, ...separateFaces(this.#stream, listed, types) };
    throw this.#stream.problem(`There are ${lengthOf(listed)} CELLS, but ${types.length} CELL_TYPES.`);
  }
}

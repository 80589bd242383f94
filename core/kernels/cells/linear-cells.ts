import type { DataArray } from "../../data/array.ts";
import {
  EMPTY_CELL,
  LINE,
  POLY_LINE,
  POLY_VERTEX,
  TRIANGLE,
  TRIANGLE_STRIP,
  VERTEX,
} from "../../data/cell-types.ts";
import { lengthOf } from "../../data/counts.ts";
import {
  type CellArray,
  type DataObject,
  type Dataset,
  isStructured,
  type PolyData,
  type PolyhedronFaces,
  type UnstructuredGrid,
} from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { extendTuples, pickArrays } from "../arrays/transfer.ts";
import { shortcutFor } from "../chunks/shortcuts.ts";
import { PairIds } from "../ids/pair-ids.ts";
import { CellCursor } from "./cell-cursor.ts";
import { CellList } from "./cell-list.ts";
import { LINEAR_DIMENSIONS } from "./cell-shapes.ts";
import { type Subdivision, subdivisionOf } from "./quadratic-cells.ts";
import { subdivide } from "./subdivide.ts";

export interface LinearCells {
  /** It starts with the input's points, and has all of its arrays but those that gave cells their shape. */
  readonly grid: Dataset;
  /** The input cell that each cell came from. Absent when `grid` is the input itself. */
  readonly sources?: Int32Array;
}

/** Cells that are a run of simple ones: the type of each link, and its number of points. */
const CHAINS: Record<number, [number, number] | undefined> = {
  [POLY_VERTEX]: [VERTEX, 1],
  [POLY_LINE]: [LINE, 2],
  [TRIANGLE_STRIP]: [TRIANGLE, 3],
};

const SIMPLE = /* @__PURE__ */ LINEAR_DIMENSIONS.map((dimension, type) =>
  Number(type === EMPTY_CELL || (dimension >= 0 && !CHAINS[type])),
);

function allOfSize({ offsets }: CellArray, size: number): boolean {
  return offsets.every((offset, cell) => offset === cell * size);
}

export function areSimple(types: Uint8Array): boolean {
  for (let cell = 0; cell < types.length; cell++) if (!SIMPLE[types[cell]]) return false;
  return true;
}

function isSimple(data: PolyData | UnstructuredGrid, memory: Memory): boolean {
  if (data.kind === "polydata") {
    return allOfSize(data.verts, 1) && allOfSize(data.lines, 2) && lengthOf(data.strips) === 0;
  }
  return shortcutFor(areSimple, memory)(data.types);
}

/** Makes the centres of faces and bodies that serendipity cells lack, once for the cells that share each. */
class Centres {
  readonly stencils: CellList;
  readonly weights: number[] = [];
  readonly #diagonals: PairIds;

  constructor(memory: Memory) {
    this.stencils = new CellList(memory);
    this.#diagonals = new PairIds(memory);
  }

  idOf(cursor: CellCursor, nodes: Subdivision["nodes"], centre: number): number {
    const around = nodes[centre];
    const points = around.map((corner) => cursor.point(corner));
    const lowest = points.indexOf(Math.min(...points));
    // A centre is known by the diagonal from its lowest point: across a quad, or through a hexahedron.
    const opposite = around.length === 4 ? lowest ^ 2 : lowest ^ 6;
    const id = this.#diagonals.idOf(points[lowest], points[opposite]);
    if (id < this.stencils.length) return id;
    for (const [node, corners] of nodes.entries()) {
      if (corners.length > 2 || !corners.every((corner) => around.includes(corner))) continue;
      this.stencils.add(cursor.point(node));
      this.weights.push(corners.length === 1 ? -1 / 4 : 2 / around.length);
    }
    this.stencils.end(id);
    return id;
  }
}

/** Polyhedra are not split, so their faces stay as they are and only their cells' numbers change. */
function facesAfterSplit(faces: PolyhedronFaces, sources: Int32Array, inputCells: number): PolyhedronFaces {
  const cellOffsets = new Int32Array(sources.length + 1);
  for (let cell = 0; cell < sources.length; cell++) cellOffsets[cell] = faces.cellOffsets[sources[cell]];
  cellOffsets[sources.length] = faces.cellOffsets[inputCells];
  return { ...faces, cellOffsets };
}

/** The `innerKinds` of a filter that works on `linearCells`. */
export function linearKinds(input: DataObject["kind"]): DataObject["kind"][] {
  return input === "polydata" ? ["unstructured"] : [];
}

/**
 * The same data on simple linear cells: curved cells are subdivided, and strips and poly-lines taken apart.
 * `divisions` are those of an algorithm's context. Without them, curved cells are split at their nodes.
 */
export function linearCells(data: Dataset, memory: Memory, divisions?: number): LinearCells {
  if (isStructured(data)) return { grid: data };
  onlyFor("mesh");
  if (divisions && data.kind === "unstructured") {
    onlyFor({ feature: "HighOrderCells" });
    return subdivide(data, memory, divisions);
  }
  if (isSimple(data, memory)) return { grid: data };
  const cursor = new CellCursor(data);
  const list = new CellList(memory);
  const centres = new Centres(memory);
  const subdivisions: (Subdivision | undefined)[] = [];
  for (let cell = 0; cell < cursor.count; cell++) {
    const { type, size } = cursor.moveTo(cell);
    if (SIMPLE[type] || CHAINS[type]) {
      const [linkType, linkSize] = CHAINS[type] ?? [type, size];
      for (let link = 0; link + linkSize <= size; link++) {
        // Every other triangle of a strip is wound the other way.
        const turned = type === TRIANGLE_STRIP && link % 2 === 1;
        for (let at = 0; at < linkSize; at++) list.add(cursor.point(link + (turned ? 2 - at : at)));
        list.end(cell, linkType);
      }
      continue;
    }
    onlyFor("unstructured");
    subdivisions[type] ??= subdivisionOf(type);
    const subdivision = subdivisions[type];
    if (!subdivision) {
      onlyFor({ feature: "HighOrderCells" });
      return subdivide(data as UnstructuredGrid, memory);
    }
    const { nodes } = subdivision;
    const ids = nodes.map((_, node) =>
      node < size ? cursor.point(node) : data.points.tuples + centres.idOf(cursor, nodes, node),
    );
    for (const part of subdivision.cells) {
      for (const node of part.nodes) list.add(ids[node]);
      list.end(cell, part.type);
    }
  }

  const { sources, ...cells } = list.finish();
  const { offsets, connectivity: ids } = centres.stencils.finish();
  const stencils = { offsets, ids, weights: Float64Array.from(centres.weights) };
  const extend = (array: DataArray): DataArray => extendTuples(array, stencils, memory);
  const faces = data.kind === "unstructured" ? data.faces : undefined;
  const grid: UnstructuredGrid = {
    kind: "unstructured",
    points: extend(data.points),
    cells,
    types: list.types(),
    faces: faces && facesAfterSplit(faces, sources, cursor.count),
    pointData: data.pointData.map(extend),
    cellData: pickArrays(data.cellData, sources, memory),
    fieldData: data.fieldData,
  };
  return { grid, sources };
}

// What a rank tells the first of the data that it holds, so that the first can plan the step without any values.
import type { DataArray, ValueType } from "../../data/array.ts";
import { type Association, arraysOf } from "../../data/attributes.ts";
import { leavesOf } from "../../data/composite.ts";
import { cellCount, lengthOf, pointCount, pointDimensions } from "../../data/counts.ts";
import {
  type Amr,
  type AmrBlock,
  type CellArray,
  type DataObject,
  type Dataset,
  type Extent,
  type Image,
  isComposite,
  isStructured,
  type Leaf,
  POLY_PARTS,
  type StructuredGrid,
} from "../../data/dataset.ts";
import { isEmpty } from "../../data/empty.ts";
import { DUPLICATE, GHOST_ARRAY, ghostsOf, ownedExtent } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { structuredCell } from "../../kernels/cells/cell-cursor.ts";
import { withoutCells } from "../../kernels/meshes/extract-cells.ts";
import { cropGrid } from "../../kernels/meshes/subgrid.ts";
import type { Column } from "../../parallel/columns.ts";
import type { Context } from "../../pipeline/context.ts";
import { linkName } from "../hdf-names.ts";
import { digestOf, type MeshDigests, meshDigests } from "./digests.ts";

export interface ArrayOutline extends Column {
  readonly tuples: number;
  /** Of ghost marks: each bit that some mark has. */
  readonly bits?: number;
  /** Of text. */
  readonly digest?: string;
}

/** The number of cells in a list, and of their points together. */
export type Sizes = readonly [cells: number, ids: number];

/** Where a block is in its tree. The root has no steps. */
export type BlockPath = readonly (readonly [index: number, name: string])[];

export interface Piece extends MeshDigests {
  readonly rank: number;
  /** Among its rank's pieces. */
  readonly index: number;
  readonly path: BlockPath;
  readonly kind: Leaf["kind"];
  /** Or rows. */
  readonly points: number;
  readonly pointType: ValueType;
  /** Of each part of polydata, or else of all cells. */
  readonly cells: readonly Sizes[];
  readonly faces?: Sizes;
  readonly arrays: Readonly<Record<Association, readonly ArrayOutline[]>>;
  readonly extent?: Extent;
  /** The box around the points that no other piece owns, if some are marked. */
  readonly ownedPoints?: Extent;
  readonly placement?: Pick<Image, "origin" | "spacing" | "direction">;
  /** Its block, if it is of an AMR hierarchy. */
  readonly patch?: { readonly index: number; readonly level: number; readonly box?: Extent };
}

export interface Holding {
  readonly pieces: readonly Piece[];
  /** Of a composite: a piece with nothing but its field data. */
  readonly root?: Piece;
  readonly isTree: boolean;
  /** The blocks that the first rank knows and does not hold, so that an empty one keeps its place. */
  readonly vacancies: readonly BlockPath[];
  readonly overlap?: Amr["overlap"];
}

export const hasContent = ({ points, arrays }: Piece): boolean => points > 0 || arrays.FIELD.length > 0;

const sizesOf = (cells: CellArray): Sizes => [lengthOf(cells), cells.connectivity.length];

function cellSizes(data: Dataset): Sizes[] {
  if (data.kind === "polydata") return POLY_PARTS.map((part) => sizesOf(data[part]));
  if (data.kind === "unstructured") return [sizesOf(data.cells)];
  return [[cellCount(data), cellCount(data) * structuredCell(data).corners.length]];
}

function outlinesOf(leaf: Leaf, association: Association, memory: Memory): ArrayOutline[] {
  return arraysOf(leaf, association).flatMap((array: DataArray) => {
    const { buffers: _, stride: __, ...outline } = array;
    if (array.type === "String" && association === "FIELD") return { ...outline, digest: digestOf([array]) };
    const marks = array.name === GHOST_ARRAY && ghostsOf(leaf, association, memory);
    if (!marks) return outline;
    let bits = 0;
    for (let at = 0; at < marks.length; at++) bits |= marks[at];
    return bits ? { ...outline, bits } : [];
  });
}

function ownedPoints(grid: StructuredGrid, memory: Memory): Extent | undefined {
  const marks = ghostsOf(grid, "POINTS", memory);
  if (!marks) return undefined;
  const [nx, ny] = pointDimensions(grid.extent);
  const isOwned = (flags: number): boolean => !(flags & DUPLICATE);
  const ends = [marks.findIndex(isOwned), marks.findLastIndex(isOwned)];
  if (ends[0] < 0) return [0, -1, 0, -1, 0, -1];
  const corners = ends.map((point) => [point % nx, Math.floor(point / nx) % ny, Math.floor(point / nx / ny)]);
  const ranges = [0, 1, 2].map((axis) => corners.map((corner) => grid.extent[2 * axis] + corner[axis]));
  return ranges.flat() as unknown as Extent;
}

/** Without the cells that another piece owns. A structured grid stays one if they lie in layers around it. */
function withoutGhostCells(leaf: Leaf, memory: Memory): Leaf {
  if (leaf.kind === "table" || isEmpty(leaf)) return leaf;
  const cropped = isStructured(leaf) ? cropGrid(leaf, ownedExtent(leaf, memory), memory) : leaf;
  return withoutCells(cropped, DUPLICATE, memory);
}

function describe(leaf: Leaf, context: Context): Omit<Piece, "rank" | "index" | "path"> {
  const [POINTS, CELLS, ROWS, FIELD] = (["POINTS", "CELLS", "ROWS", "FIELD"] as const).map((association) =>
    outlinesOf(leaf, association, context),
  );
  const common = { kind: leaf.kind, arrays: { POINTS, CELLS, ROWS, FIELD } };
  if (leaf.kind === "table") {
    const points = leaf.rowData[0]?.tuples ?? 0;
    return { ...common, points, pointType: "Float32", cells: [], pointsDigest: "", cellsDigest: "" };
  }
  const { origin, spacing, direction } = leaf as Image;
  const faces = leaf.kind === "unstructured" && leaf.faces;
  return {
    ...common,
    ...context.derive(leaf, "digests", () => meshDigests(leaf)),
    points: pointCount(leaf),
    pointType: "points" in leaf && leaf.points.type === "Float32" ? "Float32" : "Float64",
    cells: cellSizes(leaf),
    ...(faces && lengthOf(faces) > 0 && { faces: sizesOf(faces) }),
    ...(isStructured(leaf) && { extent: leaf.extent, ownedPoints: ownedPoints(leaf, context) }),
    ...(origin && { placement: { origin, spacing, direction } }),
  };
}

/** VTK reads no flat AMR from VTKHDF, so its levels become blocks. */
const isFlat = ({ box }: AmrBlock): boolean => !box || box[1] < box[0] || box[3] < box[2] || box[5] < box[4];

/** What this rank holds, and the leaf that each piece stands for. */
export function holdingOf(data: DataObject, context: Context): [Holding, Leaf[]] {
  const leaves: Leaf[] = [];
  const pieces: Piece[] = [];
  const vacancies: BlockPath[] = [];
  function pieceOf(given: Leaf, path: BlockPath): Piece {
    const leaf = withoutGhostCells(given, context);
    return { ...describe(leaf, context), rank: context.rank, index: leaves.push(leaf) - 1, path };
  }
  const overlap = data.kind === "amr" && !data.blocks.some(isFlat) ? data.overlap : undefined;
  function visit(node: DataObject | null, path: BlockPath): void {
    if (node?.kind === "multiblock") {
      const names = new Set<string>();
      for (const [index, block] of node.blocks.entries()) {
        const name = linkName(block.name || `Block${index}`, (candidate) => names.has(candidate));
        names.add(name);
        visit(block.data, [...path, [index, name]]);
      }
    } else if (node?.kind === "amr") {
      for (const [index, { data: image, level, box }] of node.blocks.entries()) {
        const place: BlockPath = node === data && overlap ? [] : [...path, [level, `Level ${level}`]];
        if (image) pieces.push({ ...pieceOf(image, place), patch: { index, level, box } });
      }
    } else {
      for (const leaf of leavesOf(node)) pieces.push(pieceOf(leaf, path));
      if (context.rank === 0 && path.length > 0) vacancies.push(path);
    }
  }
  visit(data, []);
  const root = isComposite(data)
    ? pieceOf({ kind: "table", rowData: [], fieldData: data.fieldData }, [])
    : undefined;
  const isTree = data.kind === "multiblock" || (data.kind === "amr" && !overlap);
  return [{ pieces, root, isTree, vacancies, overlap }, leaves];
}

// Stores polydata and unstructured grids. Points and cells that are those of the step before are not stored again.
import { POLY_PARTS } from "../../data/dataset.ts";
import { refuse } from "../../diagnostics/problem.ts";
import { POLY_GROUPS } from "../hdf-names.ts";
import type { GrowingDataset } from "../hdf5/growing-dataset.ts";
import { inTurn, storeOwnArrays } from "./arrays.ts";
import type { StoredBlock } from "./contents.ts";
import { digestOf } from "./digests.ts";
import type { Piece, Sizes } from "./pieces.ts";
import type { StepStore, Stretch } from "./step-store.ts";
import type { CellList } from "./turns.ts";

/** The pieces of each partition, which are joined in it. */
type Parts = readonly (readonly Piece[])[];
type SizesOf = (piece: Piece) => Sizes;

const MOST_IDS = 2 ** 31 - 1;

function total<T>(items: readonly T[], count: (item: T) => number): number {
  return items.reduce((sum, item) => sum + count(item), 0);
}

const allCells: SizesOf = ({ cells }) => [total(cells, ([count]) => count), total(cells, ([, ids]) => ids)];
const allFaces: SizesOf = ({ faces }) => faces ?? [0, 0];

/** The sum of a count in each partition. */
function countsOf(parts: Parts, count: (piece: Piece) => number): number[] {
  const counts = parts.map((part) => total(part, count));
  if (counts.some((sum) => sum >= MOST_IDS)) {
    refuse(
      "A partition would have over 2,147,483,646 points or point ids",
      "Write a new file with a greater numberOfPartitions",
    );
  }
  return counts;
}

/** Appends for each partition a zero, and the end of each of its cells. Returns the row of the first zero. */
function appendOffsets(
  store: StepStore,
  dataset: GrowingDataset,
  parts: Parts,
  sizesOf: SizesOf,
  list: CellList | "facesOfCells",
): number {
  const start = dataset.reserve(parts.length + total(parts.flat(), (piece) => sizesOf(piece)[0]));
  for (const part of parts) {
    store.fill(dataset, 1, 0);
    let shift = 0;
    for (const piece of part) {
      const [cells, ids] = sizesOf(piece);
      if (ids === 0) store.fill(dataset, cells, shift);
      else
        store.copy(
          dataset,
          [piece, 1, cells],
          list === "facesOfCells" ? ["cellOffsets"] : ["offsets", list],
          shift,
        );
      shift += ids;
    }
  }
  return start;
}

function appendIds(store: StepStore, path: string, parts: Parts, sizesOf: SizesOf, list: CellList): number {
  const dataset = store.list(path, "Int32");
  const start = dataset.reserve(total(parts.flat(), (piece) => sizesOf(piece)[1]));
  for (const part of parts) {
    let shift = 0;
    for (const piece of part) {
      store.copy(dataset, [piece, 0, sizesOf(piece)[1]], ["connectivity", list], shift);
      shift += piece.points;
    }
  }
  return start;
}

/** `first` is the number of partitions before these. Returns the offsets of the cells and of their point ids. */
function storeCellList(
  store: StepStore,
  group: string,
  parts: Parts,
  first: number,
  sizesOf: SizesOf,
  list: CellList,
): [cells: number, ids: number] {
  const counts = countsOf(parts, (piece) => sizesOf(piece)[0]);
  store.addRows(`${group}/NumberOfCells`, counts);
  store.addRows(
    `${group}/NumberOfConnectivityIds`,
    countsOf(parts, (piece) => sizesOf(piece)[1]),
  );
  const offsets = store.list(`${group}/Offsets`, "Int32");
  if (list !== "cells") {
    // To find polydata's offsets, VTK counts earlier partitions only until their cells add up to the step's cell offset,
    // and so misses empty ones at the end. One spare entry keeps them from adding up.
    const { ranges } = store.contents;
    const key = `${group}/Offsets`;
    if (ranges[key] && counts.some(Boolean)) {
      offsets.reserve(1);
      store.fill(offsets, 1, 0);
    }
    if (counts.at(-1)) delete ranges[key];
    else ranges[key] = [0, 1];
  }
  const start = appendOffsets(store, offsets, parts, sizesOf, list);
  return [start - first, appendIds(store, `${group}/Connectivity`, parts, sizesOf, list)];
}

/** The first polyhedron brings the datasets of faces, in which earlier partitions have none. */
function storeFaces(
  store: StepStore,
  group: string,
  parts: Parts,
  first: number,
  cellsBefore: number,
): number[] {
  const faces = countsOf(parts, (piece) => allFaces(piece)[0]);
  const addCounts = (name: string, counts: number[]): number =>
    store.addRows(`${group}/${name}`, counts, [], "Int64", () => new Array(first).fill(0));
  addCounts("NumberOfFaces", faces);
  addCounts("NumberOfPolyhedronToFaceIds", faces);
  addCounts(
    "NumberOfFaceConnectivityIds",
    countsOf(parts, (piece) => allFaces(piece)[1]),
  );
  const ofCells = store.list(`${group}/PolyhedronOffsets`, "Int32", first + cellsBefore);
  appendOffsets(store, ofCells, parts, (piece) => [allCells(piece)[0], allFaces(piece)[0]], "facesOfCells");
  const faceIds = store.list(`${group}/PolyhedronToFaces`, "Int32");
  const firstFaceId = faceIds.reserve(total(faces, Number));
  for (const count of faces) store.fill(faceIds, count, 0, 1);
  const offsets = store.list(`${group}/FaceOffsets`, "Int32", first);
  const firstFace = appendOffsets(store, offsets, parts, allFaces, "faces") - first;
  return [firstFace, appendIds(store, `${group}/FaceConnectivity`, parts, allFaces, "faces"), firstFaceId];
}

/** Returns the first partition, then the offsets of the cells, of their ids and of the faces, as `Steps` has them. */
function storeCells(store: StepStore, { group, kind }: StoredBlock, parts: Parts): number[] {
  const first = store.addRows(
    `${group}/NumberOfPoints`,
    countsOf(parts, ({ points }) => points),
  );
  if (kind === "polydata") {
    const lists = POLY_PARTS.map((list, at) =>
      storeCellList(store, `${group}/${POLY_GROUPS[at]}`, parts, first, ({ cells }) => cells[at], list),
    );
    return [first, ...lists.map(([cells]) => cells), ...lists.map(([, ids]) => ids)];
  }
  const pieces = parts.flat();
  const [cells, ids] = storeCellList(store, group, parts, first, allCells, "cells");
  const types = store.list(`${group}/Types`, "UInt8");
  types.reserve(total(pieces, (piece) => allCells(piece)[0]));
  for (const piece of pieces) store.copy(types, [piece, 0, allCells(piece)[0]], ["types"]);
  const hasFaces = store.find(`${group}/FaceOffsets`) || pieces.some(({ faces }) => faces);
  return [first, cells, ids, ...(hasFaces ? storeFaces(store, group, parts, first, cells) : [])];
}

/** The dataset for points or coordinates, whose first values set its type. */
export function coordinatesAt(
  store: StepStore,
  path: string,
  row: readonly number[],
  pieces: readonly Piece[],
): GrowingDataset {
  const type = pieces.some(({ pointType }) => pointType === "Float64") ? "Float64" : "Float32";
  const found = store.find(path);
  if (!found || (found.state.rows === 0 && found.state.type !== type))
    return store.create(path, { type, row });
  if (type === "Float64" && found.state.type !== type) {
    store.context.warn(
      "The file's first points were Float32, so later ones are rounded to that.",
      "Give the points one type in all steps.",
    );
  }
  return found;
}

/** Polydata numbers the cells of a partition list by list, whichever piece they came from. */
function cellStretches(kind: StoredBlock["kind"], parts: Parts): Stretch[] {
  if (kind !== "polydata") return parts.flat().map((piece) => [piece, 0, allCells(piece)[0]]);
  const stretch = (piece: Piece, list: number): Stretch => [
    piece,
    total(piece.cells.slice(0, list), ([count]) => count),
    piece.cells[list][0],
  ];
  return parts.flatMap((part) => POLY_PARTS.flatMap((_, list) => part.map((piece) => stretch(piece, list))));
}

export function storeMesh(store: StepStore, block: StoredBlock, given: readonly Piece[]): void {
  const { group, kind } = block;
  const noParts = (): Piece[][] => Array.from({ length: block.parts }, () => []);
  const parts = noParts();
  for (const [at, piece] of given.entries())
    if (piece.points > 0) parts[Math.floor((at * parts.length) / given.length)].push(piece);
  const pieces = parts.flat();

  // Earlier steps, whose offsets will all be zero, get empty partitions.
  if (store.earlier > 0 && !store.find(`${group}/NumberOfPoints`)) storeCells(store, block, noParts());
  const cellsDigest = digestOf(
    [],
    parts.map((part) => part.map((piece) => piece.cellsDigest)),
  );
  const [first, ...offsets] = store.once(`${group}/Offsets`, cellsDigest, () =>
    storeCells(store, block, parts),
  );
  const onPoints = inTurn(
    store,
    pieces.map((piece) => [piece, 0, piece.points]),
  );
  const pointsDigest = digestOf(
    [],
    pieces.map((piece) => piece.pointsDigest),
  );
  const [firstPoint] = store.once(`${group}/Points`, pointsDigest, () => {
    const dataset = coordinatesAt(store, `${group}/Points`, [3], pieces);
    const start = dataset.reserve(onPoints.rows);
    onPoints.send({ dataset, components: 3, blank: 0, sourceIn: () => ["points"] });
    return [start];
  });

  const steps = `${group}/Steps`;
  const lists = kind === "polydata" ? POLY_PARTS.length : 1;
  store.addRow(`${steps}/PartOffsets`, first);
  store.addRow(`${steps}/NumberOfParts`, block.parts, "Int64", block.parts);
  store.addRow(`${steps}/PointOffsets`, firstPoint);
  store.addRow(`${steps}/CellOffsets`, offsets.slice(0, lists));
  store.addRow(`${steps}/ConnectivityIdOffsets`, offsets.slice(lists, 2 * lists));
  const ofFaces = ["FaceOffsetsOffsets", "FaceConnectivityOffsets", "PolyhedronToFaceIdOffsets"];
  for (const [at, offset] of offsets.slice(2 * lists).entries())
    store.addRow(`${steps}/${ofFaces[at]}`, offset);
  storeOwnArrays(store, group, "POINTS", onPoints);
  storeOwnArrays(store, group, "CELLS", inTurn(store, cellStretches(kind, parts)));
}

// Finds where each partition of a mesh lies in a step, and reads ranges of its cells.
import type { TypedArray } from "../../data/array.ts";
import type { CellArray, PolyhedronFaces } from "../../data/dataset.ts";
import { NO_CELLS } from "../../data/empty.ts";
import { heap } from "../../data/memory.ts";
import { toIndices } from "../../data/meshes.ts";
import { pickCells } from "../../kernels/cells/cell-arrays.ts";
import { POLY_GROUPS, STEP_NUMBERS } from "../hdf-names.ts";
import type { HdfFile } from "./hdf-file.ts";
import { offsetsAt, type Place } from "./place.ts";

/** A partition's rows in a pair of datasets: one of offsets, and one of the ids that they point into. */
export interface Lists {
  readonly offsets: string;
  readonly ids: string;
  readonly count: number;
  readonly firstOffset: number;
  readonly firstId: number;
  readonly idCount: number;
}

export interface Partition {
  readonly points: number;
  readonly cells: number;
  /** Counted from the step's first. */
  readonly pointsBefore: number;
  readonly cellsBefore: number;
  /** One for each part of polydata, or else one. */
  readonly lists: readonly Lists[];
  readonly polyhedra?: readonly [facesOfCells: Lists, faces: Lists];
}

export interface MeshStep {
  readonly partitions: readonly Partition[];
  readonly firstPoint: number;
  readonly firstCell: number;
}

const sum = (counts: readonly number[]): number => counts.reduce((a, b) => a + b, 0);

/** The sum of all counts before each. */
function startsOf(counts: readonly number[]): number[] {
  let before = 0;
  return counts.map((count) => {
    before += count;
    return before - count;
  });
}

export function readIds(file: HdfFile, path: string, start: number, count: number): Int32Array {
  return toIndices(path, file.read(path, [[start, count]]) as TypedArray);
}

/** The lists from `start` to before `end`, with offsets that count from the first of them. */
export function readLists(file: HdfFile, lists: Lists, start: number, end: number): CellArray {
  if (end <= start) return NO_CELLS;
  const offsets = readIds(file, lists.offsets, lists.firstOffset + start, end - start + 1);
  const [first, last] = [offsets[0], offsets[end - start]];
  const rises = offsets.every((offset, at) => offset >= (at > 0 ? offsets[at - 1] : 0));
  const fits =
    last <= lists.idCount && (start > 0 || first === 0) && (end < lists.count || last === lists.idCount);
  if (!rises || !fits || end > lists.count)
    throw file.problem(`${lists.offsets} does not rise from 0 to the ${lists.idCount} ids of its partition.`);
  const connectivity = readIds(file, lists.ids, lists.firstId + first, last - first);
  return { offsets: first > 0 ? offsets.map((offset) => offset - first) : offsets, connectivity };
}

/** The faces of a range of cells, each cell with its own. */
export function readFaces(
  file: HdfFile,
  [ofCells, faces]: NonNullable<Partition["polyhedra"]>,
  start: number,
  end: number,
): PolyhedronFaces | undefined {
  if (ofCells.idCount === 0) return undefined;
  const { offsets: cellOffsets, connectivity: ids } = readLists(file, ofCells, start, end);
  if (ids.length === 0) return undefined;
  const [least, greatest] = [Math.min, Math.max].map((pick) => ids.reduce((a, b) => pick(a, b)));
  if (least < 0) throw file.problem(`${ofCells.ids} holds ${least}, which is no face.`);
  const stretch = readLists(file, faces, least, greatest + 1);
  return {
    ...pickCells(
      stretch,
      ids.map((id) => id - least),
      heap,
    ),
    cellOffsets,
  };
}

/**
 * By the specification, each earlier partition has one offset more than it has cells. VTK's polydata has that only for the
 * partitions whose cells it takes to reach `firstCell`. The first partition that has cells tells which holds here.
 */
function polyShift(
  file: HdfFile,
  group: string,
  firstPart: number,
  firstCell: number,
  lists: readonly Lists[],
): number {
  const filled = lists.find(({ count }) => count > 0);
  if (!filled || firstPart === 0 || file.find(STEP_NUMBERS)) return 0;
  const counted = startsOf(file.counts(`${group}/NumberOfCells`, 0, firstPart)).filter(
    (cells) => cells < firstCell,
  );
  const shift = counted.length - firstPart;
  const { offsets, firstOffset, count, idCount } = filled;
  const at = (cell: number): number | undefined =>
    firstOffset + shift + cell < file.shape(offsets)[0]
      ? file.list(offsets, firstOffset + shift + cell, 1)[0]
      : undefined;
  return at(0) === 0 && at(count) === idCount ? shift : 0;
}

export function meshStepOf(place: Place, isPolyData: boolean): MeshStep {
  const { file, group, index, stepCount } = place;
  const offset = (name: string, at = 0): number => offsetsAt(place, name)?.[at] ?? 0;
  const evenly = Math.floor(file.shape(`${group}/NumberOfPoints`)[0] / Math.max(1, stepCount));
  const [count] = offsetsAt(place, "NumberOfParts") ?? [evenly];
  const [firstPart] = offsetsAt(place, "PartOffsets") ?? [index * count];
  const countsIn = (path: string): number[] => file.counts(path, firstPart, count);
  function listsOf(
    offsets: string,
    ids: string,
    counts: number[],
    idCounts: number[],
    first: number,
    firstId: number,
  ): Lists[] {
    const [starts, idStarts] = [counts, idCounts].map(startsOf);
    return counts.map((own, part) => ({
      offsets,
      ids,
      count: own,
      firstOffset: first + starts[part] + firstPart + part,
      firstId: firstId + idStarts[part],
      idCount: idCounts[part],
    }));
  }

  const groups = isPolyData ? POLY_GROUPS.map((name) => `${group}/${name}`) : [group];
  const firstCells = groups.map((_, at) => offset("CellOffsets", at));
  const byList = groups.map((own, at) => {
    const isAbsent = isPolyData && !file.find(own);
    const [cells, ids] = ["NumberOfCells", "NumberOfConnectivityIds"].map((name) =>
      isAbsent ? new Array<number>(count).fill(0) : countsIn(`${own}/${name}`),
    );
    const lists = listsOf(
      `${own}/Offsets`,
      `${own}/Connectivity`,
      cells,
      ids,
      firstCells[at],
      offset("ConnectivityIdOffsets", at),
    );
    const shift = isPolyData ? polyShift(file, own, firstPart, firstCells[at], lists) : 0;
    return lists.map((list) => ({ ...list, firstOffset: list.firstOffset + shift }));
  });
  const points = countsIn(`${group}/NumberOfPoints`);
  const cells = points.map((_, part) => sum(byList.map((lists) => lists[part].count)));
  const polyhedra = file.find(`${group}/NumberOfFaces`) && [
    listsOf(
      `${group}/PolyhedronOffsets`,
      `${group}/PolyhedronToFaces`,
      cells,
      countsIn(`${group}/NumberOfPolyhedronToFaceIds`),
      firstCells[0],
      offset("PolyhedronToFaceIdOffsets"),
    ),
    listsOf(
      `${group}/FaceOffsets`,
      `${group}/FaceConnectivity`,
      countsIn(`${group}/NumberOfFaces`),
      countsIn(`${group}/NumberOfFaceConnectivityIds`),
      offset("FaceOffsetsOffsets"),
      offset("FaceConnectivityOffsets"),
    ),
  ];
  const [pointStarts, cellStarts] = [points, cells].map(startsOf);
  const partitions = points.map(
    (own, part): Partition => ({
      points: own,
      cells: cells[part],
      pointsBefore: pointStarts[part],
      cellsBefore: cellStarts[part],
      lists: byList.map((lists) => lists[part]),
      polyhedra: polyhedra && [polyhedra[0][part], polyhedra[1][part]],
    }),
  );
  return { partitions, firstPoint: offset("PointOffsets"), firstCell: sum(firstCells) };
}

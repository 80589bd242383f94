// Reads a rank's share of polydata or of an unstructured grid: whole partitions, or with too few of them, a range of cells.

import { type DataArray, dataArray, type Values } from "../../data/array.ts";
import type { DataObject } from "../../data/dataset.ts";
import { EMPTY_POLYDATA, EMPTY_UNSTRUCTURED } from "../../data/empty.ts";
import { DUPLICATE } from "../../data/ghosts.ts";
import { heap } from "../../data/memory.ts";
import { pickTuples } from "../../kernels/arrays/transfer.ts";
import { everyId, idsWhere, placesOf, renumber } from "../../kernels/ids/id-lists.ts";
import { concatenate } from "../../kernels/meshes/append.ts";
import { withMarks } from "../../kernels/pieces/marks.ts";
import type { Mesh } from "../../kernels/pieces/meshes.ts";
import { checkedContent } from "../check-content.ts";
import { ARRAY_GROUPS } from "../hdf-names.ts";
import type { Share } from "../reading.ts";
import { joinPieces } from "../xml-reader/join-pieces.ts";
import type { HdfFile } from "./hdf-file.ts";
import { type MeshStep, meshStepOf, type Partition, readFaces, readIds, readLists } from "./partitions.ts";
import { componentsAt, offsetsAt, type Place, rangeOf, readArrays, readFieldData } from "./place.ts";

const ROWS_AT_ONCE = 1 << 18;

/** The rows `first + ids`, where `ids` rise. Long stretches without any are not read. */
function pickRows(file: HdfFile, path: string, first: number, ids: Int32Array): Values {
  const picked: DataArray[] = [];
  for (let start = 0, end = 0; start < ids.length; start = end) {
    while (ids[end] < ids[start] + ROWS_AT_ONCE) end++;
    const rows = file.read(path, [[first + ids[start], ids[end - 1] - ids[start] + 1]]);
    const places = ids.subarray(start, end).map((id) => id - ids[start]);
    picked.push(pickTuples(dataArray("", rows, componentsAt(file, path)), places, heap));
  }
  return concatenate(picked, heap).buffers[0];
}

/** The cells from `start` to before `end`, list by list. */
function readCells(file: HdfFile, { lists }: Partition, start: number, end: number) {
  let before = 0;
  return lists.map((list) => {
    const within = (cell: number): number => Math.min(Math.max(cell - before, 0), list.count);
    const cells = readLists(file, list, within(start), within(end));
    before += list.count;
    return cells;
  });
}

function mark(file: HdfFile, ids: Int32Array, marks: Uint8Array): void {
  for (let at = 0; at < ids.length; at++) {
    if (ids[at] < 0 || ids[at] >= marks.length)
      throw file.problem(`A cell has the point ${ids[at]}, but its partition has ${marks.length} points.`);
    marks[ids[at]] = 1;
  }
}

/**
 * The points of a range of cells, and which points of the partition an earlier cell has, and so owns.
 * The last range also gets the points that no cell has.
 */
function pointsOfRange(
  file: HdfFile,
  partition: Partition,
  lists: readonly Int32Array[],
  start: number,
  end: number,
) {
  const [earlier, own] = [new Uint8Array(partition.points), new Uint8Array(partition.points)];
  for (let cell = 0; cell < start; cell += ROWS_AT_ONCE) {
    for (const { connectivity } of readCells(file, partition, cell, Math.min(cell + ROWS_AT_ONCE, start)))
      mark(file, connectivity, earlier);
  }
  for (const ids of lists) mark(file, ids, own);
  if (end === partition.cells)
    for (let point = 0; point < own.length; point++) own[point] |= 1 - earlier[point];
  return { ids: idsWhere(own, heap), earlier };
}

/** A partition without cells is divided by its points. */
const sizeOf = ({ cells, points }: Partition): number => cells || points;

function readPiece(place: Place, step: MeshStep, partition: Partition, start: number, end: number): Mesh {
  const { file, group } = place;
  const { cells, points, pointsBefore, cellsBefore, polyhedra } = partition;
  const [from, to] = cells > 0 ? [start, end] : [0, 0];
  const lists = readCells(file, partition, from, to);
  const faces = polyhedra && readFaces(file, polyhedra, from, to);
  let share: { ids: Int32Array; earlier?: Uint8Array } | undefined;
  if (end - start < sizeOf(partition)) {
    if (step.firstPoint + pointsBefore + points > file.shape(`${group}/Points`)[0])
      throw file.problem(`${group}/Points has fewer points than NumberOfPoints says.`);
    const ids = [...lists, ...(faces ? [faces] : [])].map(({ connectivity }) => connectivity);
    share =
      cells > 0 ? pointsOfRange(file, partition, ids, from, to) : { ids: everyId(end - start, heap, start) };
    const places = placesOf(share.ids, points, heap);
    for (const list of ids) renumber(list, places, list);
  }

  const onPoints = (path: string, first: number): Values =>
    share?.ids.length
      ? pickRows(file, path, first + pointsBefore, share.ids)
      : file.read(path, [[first + pointsBefore, share ? 0 : points]]);
  const onCells = (path: string, first: number): Values =>
    file.read(path, [[first + cellsBefore + from, to - from]]);
  const [pointData, cellData] = (["POINTS", "CELLS"] as const).map((association) =>
    readArrays(place, association, (path, link) => {
      const [read, usual] =
        association === "POINTS" ? [onPoints, step.firstPoint] : [onCells, step.firstCell];
      const [first] = offsetsAt(place, `${ARRAY_GROUPS[association]}Offsets/${link}`) ?? [usual];
      return [read(path, first), componentsAt(file, path)];
    }),
  );
  const xyz = dataArray(
    "Points",
    onPoints(`${group}/Points`, step.firstPoint),
    componentsAt(file, `${group}/Points`),
  );
  const common = { points: xyz, pointData, cellData, fieldData: [] };
  let mesh: Mesh;
  if (lists.length > 1) {
    const [verts, lines, polys, strips] = lists;
    mesh = { kind: "polydata", ...common, verts, lines, polys, strips };
  } else {
    const types = readIds(file, `${group}/Types`, step.firstCell + cellsBefore + from, to - from);
    const wrong = types.find((type) => type < 0 || type > 255);
    if (wrong !== undefined) throw file.problem(`${group}/Types holds ${wrong}, which is no type of cell.`);
    mesh = {
      kind: "unstructured",
      ...common,
      cells: lists[0],
      types: new Uint8Array(types),
      ...(faces && { faces }),
    };
  }
  mesh = checkedContent(mesh, file.name, place.warn);
  const { ids, earlier } = share ?? {};
  if (!ids || !earlier) return mesh;
  return withMarks(mesh, "POINTS", heap, (marks) => {
    for (let at = 0; at < ids.length; at++) if (earlier[ids[at]]) marks[at] |= DUPLICATE;
  });
}

export function readMesh(place: Place, kind: Mesh["kind"], share: Share): DataObject {
  const step = meshStepOf(place, kind === "polydata");
  const filled = step.partitions.filter(({ points }) => points > 0);
  const pieces: Mesh[] = [];
  if (filled.length >= share.size) {
    for (const partition of filled.slice(...rangeOf(filled.length, share)))
      pieces.push(readPiece(place, step, partition, 0, sizeOf(partition)));
  } else {
    let [start, end] = rangeOf(
      filled.reduce((total, partition) => total + sizeOf(partition), 0),
      share,
    );
    for (const partition of filled) {
      const size = sizeOf(partition);
      if (Math.max(start, 0) < Math.min(end, size))
        pieces.push(readPiece(place, step, partition, Math.max(start, 0), Math.min(end, size)));
      [start, end] = [start - size, end - size];
    }
  }
  const empty = kind === "polydata" ? EMPTY_POLYDATA : EMPTY_UNSTRUCTURED;
  return {
    ...(pieces.length > 0 ? joinPieces(pieces, place.file, place) : empty),
    fieldData: readFieldData(place),
  };
}

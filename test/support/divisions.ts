// Divides a dataset into pieces in the many ways that simulations do.
import { dataArray, isFloat, withValues } from "../../core/data/array.ts";
import { withCellData, withPointData } from "../../core/data/attributes.ts";
import { cellCount, pointCount } from "../../core/data/counts.ts";
import { isStructured } from "../../core/data/dataset.ts";
import { heap } from "../../core/data/memory.ts";
import { interleaved } from "../../core/data/values.ts";
import { pickArrays, pickTuples } from "../../core/kernels/arrays/transfer.ts";
import { placesOf } from "../../core/kernels/ids/id-lists.ts";
import { cropGrid } from "../../core/kernels/meshes/subgrid.ts";
import { cellsOf } from "../../core/kernels/pieces/meshes.ts";
import { cellList, pointList } from "./grids.ts";

const range = (count) => Array.from({ length: count }, (_, at) => at);

export const pick = (random, list) => list[Math.floor(random() * list.length)];

/** Halves boxes at random planes, so that their corners need not meet. */
function boxesOf(extent, count, random) {
  const boxes = [extent];
  while (boxes.length < count) {
    const [at, low] = [pick(random, range(boxes.length)), pick(random, [0, 2, 4])];
    const [start, end] = boxes[at].slice(low);
    if (end - start < 2) continue;
    const plane = start + 1 + pick(random, range(end - start - 1));
    boxes.splice(at, 1, boxes[at].with(low + 1, plane), boxes[at].with(low, plane));
  }
  return boxes;
}

/** Each piece with its ghost cells, and the cells of the whole that it owns. */
function gridPieces(grid, { pieces, layers }, random) {
  const cellsIn = (extent) => new Set(idsOf(cropGrid(grid, extent, heap), "cellData"));
  return boxesOf(grid.extent, pieces, random).map((box) => {
    const held = box.map((index, at) =>
      at % 2 ? Math.min(index + layers, grid.extent[at]) : Math.max(index - layers, grid.extent[at]),
    );
    return [cropGrid(grid, held, heap), cellsIn(box)];
  });
}

/** Cells go to the nearest of some seeds. With `byFace`, a layer lacks those that touch only by a corner or an edge. */
function meshPieces(mesh, { pieces, layers, byFace }, random) {
  const [cells, points] = [cellList(mesh), pointList(mesh)];
  const seeds = range(pieces).map(() => pick(random, points).map((value) => value + 0.3 * random()));
  const owners = cells.map(({ ids }) => {
    const distances = seeds.map((seed) => Math.hypot(...seed.map((value, at) => value - points[ids[0]][at])));
    return distances.indexOf(Math.min(...distances));
  });
  const common = byFace ? Math.min(3, cells[0].ids.length - 1) : 1;
  return range(pieces).map((piece) => {
    const own = range(cells.length).filter((cell) => owners[cell] === piece);
    let held = own;
    for (let layer = 0; layer < layers; layer++) {
      const inner = held.map((cell) => new Set(cells[cell].ids));
      const touches = ({ ids }) => inner.some((set) => ids.filter((id) => set.has(id)).length >= common);
      held = range(cells.length).filter((cell) => touches(cells[cell]));
    }
    return [cellsOf(mesh, Int32Array.from(held), heap), new Set(own)];
  });
}

/** A mesh of cells with a fixed number of points, with its points in another order, as a partitioner leaves them. */
export function renumbered(mesh, random) {
  const keys = range(pointCount(mesh)).map(random);
  const order = Int32Array.from(range(keys.length)).sort((a, b) => keys[a] - keys[b]);
  const places = placesOf(order, order.length, heap);
  return {
    ...mesh,
    points: pickTuples(mesh.points, order, heap),
    pointData: pickArrays(mesh.pointData, order, heap),
    cells: { ...mesh.cells, connectivity: mesh.cells.connectivity.map((id) => places[id]) },
  };
}

const ID = "id in the whole";
const idsOf = (data, key) =>
  Array.from(
    interleaved(
      data[key].find(({ name }) => name === ID),
      heap,
    ),
  );

/** Without the ids, and with nonsense for the floats of some tuples. */
function spoilt(arrays, isStale) {
  return arrays
    .filter(({ name }) => name !== ID)
    .map((array) => {
      const spoil = (value, at) => (isStale(Math.floor(at / array.components)) ? 777 : value);
      return isFloat(array) ? withValues(array, interleaved(array, heap).map(spoil)) : array;
    });
}

/**
 * `pointMarks` is "none", "outer" for the points that only ghost cells have, or "all" for every point that another
 * piece owns. With `stale`, ghosts hold wrong values, as before a solver's own exchange.
 */
export function divide(whole, { pointMarks = "none", stale = false, ...shape }, random) {
  const numbers = (count) => dataArray(ID, Int32Array.from(range(count)));
  const numbered = withCellData(withPointData(whole, numbers(pointCount(whole))), numbers(cellCount(whole)));
  const taken = new Set();
  return (isStructured(whole) ? gridPieces : meshPieces)(numbered, shape, random).map(([piece, own]) => {
    const cellMarks = Uint8Array.from(idsOf(piece, "cellData"), (cell) => Number(!own.has(cell)));
    const inner = new Set(cellList(piece).flatMap(({ ids }, cell) => (cellMarks[cell] ? [] : ids)));
    const ids = idsOf(piece, "pointData");
    const marks = Uint8Array.from(ids, (id, at) =>
      Number(!inner.has(at) || (pointMarks === "all" && taken.has(id))),
    );
    for (const at of inner) taken.add(ids[at]);
    const pointData = spoilt(piece.pointData, (at) => stale && !inner.has(at));
    const cellData = spoilt(piece.cellData, (at) => stale && cellMarks[at]);
    if (pointMarks !== "none") pointData.push(dataArray("vtkGhostType", marks));
    if (shape.layers > 0) cellData.push(dataArray("vtkGhostType", cellMarks));
    return { ...piece, pointData, cellData };
  });
}

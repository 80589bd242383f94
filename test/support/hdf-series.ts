// Runs of every kind of data for HDFWriter, and a form of data that does not depend on how it was divided or stored.
import { join } from "node:path";
import { nonOverlappingAmr, overlappingAmr } from "../../core/data/amr.ts";
import { dataArray } from "../../core/data/array.ts";
import { withCellData, withPointData } from "../../core/data/attributes.ts";
import { multiBlock, multiPiece } from "../../core/data/blocks.ts";
import { leavesOf } from "../../core/data/composite.ts";
import { EMPTY_POLYDATA } from "../../core/data/empty.ts";
import { HIDDEN_CELL } from "../../core/data/ghosts.ts";
import { curvilinearGrid, image, rectilinearGrid, table } from "../../core/data/grids.ts";
import { heap } from "../../core/data/memory.ts";
import { polyData } from "../../core/data/meshes.ts";
import { pointsOf } from "../../core/data/points.ts";
import { interleaved } from "../../core/data/values.ts";
import { HDFWriter } from "../../core/io/hdf-writer/index.ts";
import { shareOf } from "../../core/kernels/pieces/share.ts";
import { moved } from "./cells.ts";
import { cellList, pointList, VOLUMES } from "./grids.ts";
import { centresOf } from "./pieces.ts";
import { onRanks } from "./ranks.ts";
import { run } from "./run.ts";

/** Adds "p" and the vector "v" to the points, and "c" to the cells. They differ from place to place and step to step. */
export function flowOn(data, step) {
  const points = pointList(data);
  const p = Float64Array.from(points, ([x, y, z]) => x + 10 * y + 100 * z + 1000 * step);
  const v = Float32Array.from(points.flatMap(([x, y, z]) => [y + step, z, x]));
  const c = Int32Array.from(centresOf(data), ([x, y, z]) => 8 * x + 64 * y + 512 * z - step);
  return withCellData(
    withPointData(data, dataArray("p", p), dataArray("v", v, 3, ["vectors"])),
    dataArray("c", c),
  );
}

/** A row of `n` triangles, with `extras` vertices and lines and one strip. */
export function ribbon(n, extras = 0) {
  if (n === 0) return EMPTY_POLYDATA;
  const ids = (count) => Array.from({ length: count }, (_, id) => id);
  return polyData({
    points: ids(n + 2).flatMap((id) => [id, id % 2, 0]),
    polys: { connectivity: ids(n).flatMap((id) => [id, id + 1, id + 2]), size: 3 },
    verts: { connectivity: ids(extras).map((id) => n - id), size: 1 },
    lines: { connectivity: ids(extras).flatMap((id) => [id, id + 2]), size: 2 },
    strips: { connectivity: extras > 0 ? ids(4) : [], size: 4 },
  });
}

const box = (extent, more = {}) => image({ extent, origin: [1, 2, 3], spacing: [0.5, 0.25, 2], ...more });
const sheet = (dimensions) => curvilinearGrid({ dimensions, points: pointsOf(image({ dimensions }), heap) });
const axis = (n, stretch = 1) => Array.from({ length: n }, (_, at) => stretch * at * at);

function hierarchy(step, flat = false) {
  const block = (level, [i, j, k], cells) => {
    const h = 2 ** -level;
    const dimensions = [cells + 1, cells + 1, flat ? 1 : cells + 1];
    return flowOn(image({ dimensions, spacing: [h, h, h], origin: [i * h, j * h, flat ? 0 : k * h] }), step);
  };
  const fine = [block(1, [2 * (step % 2), 0, 0], 2), block(1, [4, 4, 4], 4)].slice(0, 1 + (step % 2));
  const levels = [
    [block(0, [0, 0, 0], 4), block(0, [4, 0, 0], 4)],
    fine,
    [block(2, [4 * (step % 2), 0, 0], 2)],
  ];
  return overlappingAmr(levels.slice(0, [2, 3, 1, 3][step % 4]));
}

const plain = (build) => (step) => flowOn(build(step), step);

/** The data of each step of a run. */
export const RUNS = {
  image: plain(() => box([0, 5, 0, 4, 0, 3])),
  "image away from its origin": plain(() => box([2, 6, -3, 1, 5, 7])),
  "turned image": plain(() => box([1, 4, 0, 2, 0, 3], { direction: [0, -1, 0, 1, 0, 0, 0, 0, 1] })),
  "xy image": plain(() => box([0, 5, 0, 4, 2, 2])),
  "xz image": plain(() => box([0, 5, 1, 1, 0, 3])),
  "yz image": plain(() => box([3, 3, 0, 4, 0, 3])),
  "z line": plain(() => box([0, 0, 0, 0, 0, 6])),
  "stretching rectilinear grid": plain((step) =>
    rectilinearGrid({ x: axis(5, 1 + (step >> 1)), y: axis(4), z: axis(3) }),
  ),
  "xz rectilinear grid": plain(() => rectilinearGrid({ x: axis(5), y: [1], z: axis(3) })),
  "moving curvilinear grid": plain((step) =>
    moved(sheet([4, 3, 5]), (x, y, z) => [x + (step >> 1), y, z + x]),
  ),
  "yz curvilinear grid": plain(() => sheet([1, 4, 5])),
  "static mesh": plain(() => VOLUMES.tetrahedra(2)),
  "moving mesh": plain((step) => moved(VOLUMES.hexahedra(2), (x, y, z) => [x + (step >> 1), y, z])),
  "mesh that gains and loses polyhedra": plain((step) =>
    VOLUMES[["wedges", "polyhedra", "polyhedra", "pyramids"][step % 4]](2),
  ),
  "polydata that comes and goes": (step) => {
    const data = ribbon(...[[0], [7, 2], [1], [5, 3]][step % 4]);
    return data === EMPTY_POLYDATA ? data : flowOn(data, step);
  },
  table: (step) =>
    table({ x: Float64Array.from(axis(4 + step)), n: Int32Array.from(axis(4 + step, -step - 1)) }),
  multiblock: (step) =>
    multiBlock({
      solid: flowOn(VOLUMES.hexahedra(2), step),
      nothing: null,
      fluid: multiBlock({
        "in/out": step % 3 > 0 ? flowOn(ribbon(3 + step), step) : null,
        core: flowOn(box([0, 3, 0, 2, 0, 2]), step),
      }),
    }),
  "blocks of one size": (step) => multiBlock([0, 3].map((x) => flowOn(box([x, x + 3, 0, 2, 0, 2]), step))),
  multipiece: (step) =>
    multiPiece(
      [2, 4 + step, 3].map((n) =>
        flowOn(
          moved(ribbon(n, 1), (x, y) => [x, y, n]),
          step,
        ),
      ),
    ),
  "overlapping AMR": (step) => hierarchy(step),
  "flat AMR": (step) => hierarchy(step, true),
  "non-overlapping AMR": (step) =>
    nonOverlappingAmr([
      [flowOn(box([0, 2, 0, 2, 0, 2]), step)],
      [flowOn(box([2, 4 + step, 0, 2, 0, 2]), step)],
    ]),
};

export const timeOf = (step) => 0.5 + step / 4;

/** Adds a step to `name`.vtkhdf, as a run does that starts there. `data` is divided among the ranks, unless it is a list. */
export function writeStep(folder, name, step, data, ranks = 1, properties = {}) {
  const pieces = Array.isArray(data)
    ? data
    : Array.from({ length: ranks }, (_, rank) => shareOf(data, rank, ranks));
  const warnings = new Set();
  const options = {
    step,
    time: timeOf(step),
    outputDirectory: folder,
    onWarning: ({ reason }) => warnings.add(reason),
  };
  const writer = HDFWriter("input", { fileName: name, ...properties });
  if (pieces.length === 1) run(writer, pieces[0], options);
  else
    onRanks(pieces.length, (communicator) =>
      run(writer, pieces[communicator.rank], { ...options, communicator }),
    );
  return { file: join(folder, `${name}.vtkhdf`), warnings: [...warnings] };
}

const valuesOf = (arrays = []) =>
  Object.fromEntries(arrays.map((array) => [array.name, Array.from(interleaved(array, heap), String)]));

function facesOf({ faces }, cell) {
  const [first, end] = faces?.cellOffsets.subarray(cell) ?? [0, 0];
  const idsOf = (face) =>
    Array.from(faces.connectivity.subarray(faces.offsets[face], faces.offsets[face + 1]));
  return Array.from({ length: end - first }, (_, face) => idsOf(first + face));
}

/** The leaves of some data as plain lists, as test/vtk/hdf.py prints VTK's. */
export function listsOf(data) {
  return leavesOf(data).map((leaf) => {
    if (leaf.kind === "table") return { rowData: valuesOf(leaf.rowData) };
    const cells = cellList(leaf).map((cell, id) => ({ ...cell, faces: facesOf(leaf, id) }));
    return {
      points: pointList(leaf),
      cells,
      pointData: valuesOf(leaf.pointData),
      cellData: valuesOf(leaf.cellData),
    };
  });
}

/** Pixels and voxels as the quads and hexahedra that they are. */
const AS_GENERAL = { 8: [9, [0, 1, 3, 2]], 11: [12, [0, 1, 3, 2, 4, 5, 7, 6]] };

/** One text for each cell or row, with its corners and all values there, sorted. Hidden cells and ghost marks do not count. */
export function cellTexts(lists) {
  function tuple(arrays, id, count) {
    const names = Object.keys(arrays).filter((name) => name !== "vtkGhostType");
    return names.sort().map((name) => {
      const components = arrays[name].length / count;
      return `${name}=${arrays[name].slice(id * components, (id + 1) * components).map(Number)}`;
    });
  }
  return lists
    .flatMap(({ points, cells, pointData, cellData, rowData }) => {
      if (rowData)
        return Object.values(rowData)[0]?.map((_, row, all) => `${tuple(rowData, row, all.length)}`) ?? [];
      const corner = (id) =>
        `(${points[id].map((x) => +x.toFixed(9))} ${tuple(pointData, id, points.length)})`;
      return cells.flatMap(({ type, ids, faces }, cell) => {
        if (cellData.vtkGhostType?.[cell] & HIDDEN_CELL) return [];
        const [general, order] = AS_GENERAL[type] ?? [type, [...ids.keys()]];
        const corners = order.map((at) => corner(ids[at]));
        const sides = faces.map((face) => face.map((id) => ids.indexOf(id))).join("/");
        return `${general} ${corners.join("")} ${sides} ${tuple(cellData, cell, cells.length)}`;
      });
    })
    .sort();
}

export const cellsIn = (data) => cellTexts(listsOf(data));

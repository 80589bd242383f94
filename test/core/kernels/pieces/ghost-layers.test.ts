import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { dataArray } from "../../../../core/data/array.ts";
import { withCellData, withPointData } from "../../../../core/data/attributes.ts";
import { leavesOf } from "../../../../core/data/composite.ts";
import { cellCount } from "../../../../core/data/counts.ts";
import { ghostsOf, HIDDEN_CELL } from "../../../../core/data/ghosts.ts";
import { heap } from "../../../../core/data/memory.ts";
import { pointsOf, withPoints } from "../../../../core/data/points.ts";
import { CellDataToPointData, image, multiBlock, multiPiece, Processor } from "../../../../core/index.ts";
import { outerSurface } from "../../../../core/kernels/boundary/outer-faces.ts";
import { extractCells } from "../../../../core/kernels/meshes/extract-cells.ts";
import { bisect } from "../../../../core/kernels/pieces/bisection.ts";
import { withGhostLayers } from "../../../../core/kernels/pieces/ghost-layers.ts";
import { cellsOf as meshCells } from "../../../../core/kernels/pieces/meshes.ts";
import { expectClose } from "../../../support/cells.ts";
import { cellList, pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { slabsWithGhosts } from "../../../support/pieces.ts";
import { onRanks } from "../../../support/ranks.ts";
import { run, valuesOf } from "../../../support/run.ts";
import { bareShare } from "../../../support/shares.ts";
import { range } from "../../../support/surfaces.ts";

const widen = (pieces, layers) =>
  onRanks(pieces.length, (communicator) =>
    withGhostLayers(pieces[communicator.rank], layers, {
      ...heap,
      communicator,
      derive: (_data, _key, build) => build(heap),
    }),
  );
const cellsOf = (data) => valuesOf(data, "cell", "CELLS").toSorted((a, b) => a - b);
const usedPoints = (data) => new Set(cellList(data).flatMap(({ ids }) => ids));

/** The cells of the whole within some layers of `own`, found the slow way. */
function within(whole, own, layers) {
  if (layers === 0) return own;
  const cells = cellList(whole);
  const points = new Set(own.flatMap((cell) => cells[cell].ids));
  const reached = range(cells.length).filter((cell) => cells[cell].ids.some((id) => points.has(id)));
  return within(whole, reached, layers - 1);
}

function expectLayers(whole, pieces, layers) {
  let ownedPoints = 0;
  for (const [rank, { data, narrow }] of widen(pieces, layers).entries()) {
    if (cellCount(pieces[rank]) === 0) continue;
    const expected = within(whole, cellsOf(pieces[rank]), layers);
    expect(cellsOf(data)).toEqual(expected);
    expect(usedPoints(data).size).toBe(new Set(expected.flatMap((cell) => cellList(whole)[cell].ids)).size);
    expect(cellsOf(narrow(data))).toEqual(cellsOf(pieces[rank]));
    const marks = ghostsOf(data, "POINTS", heap);
    ownedPoints += [...usedPoints(data)].filter((id) => !marks?.[id]).length;
  }
  expect(ownedPoints).toBe(pointList(whole).length);
}

const partOf = (whole, isOwn) =>
  extractCells(whole, Int32Array.from(range(cellCount(whole)).filter(isOwn)), heap);

test("however a mesh is scattered, each piece gets just the layers around it, and each point has one owner", () => {
  const whole = withFields(VOLUMES.polyhedra(3));
  const owners = fc.array(fc.nat(3), { minLength: 27, maxLength: 27 });
  const holds = (owner, layers) =>
    expectLayers(
      whole,
      range(4).map((rank) => partOf(whole, (cell) => owner[cell] === rank)),
      layers,
    );
  fc.assert(fc.property(owners, fc.nat(2), holds), { seed: 6, numRuns: 8 });
});

test.each(["image", "rectilinear", "curvilinear"])("layers reach through a thin piece of %s", (kind) => {
  const whole = withFields(VOLUMES[kind](3));
  expectLayers(
    whole,
    range(7).map((rank) => bareShare(whole, rank, 7)),
    2,
  );
});

test("global ids join points that rounding has moved, and keep apart those that only coincide", () => {
  const grid = withFields(VOLUMES.hexahedra(2));
  const numbered = (first) => {
    const ids = Int32Array.from(range(27), (id) => first + id);
    return withPointData(grid, dataArray("id", ids, 1, ["globalIds"]));
  };
  const lower = partOf(numbered(0), (cell) => cell < 4);
  const upper = (first) => partOf(numbered(first), (cell) => cell >= 4);
  const moved = withPoints(
    upper(0),
    pointsOf(upper(0), heap).map((value) => value + 1e-7),
  );
  expectLayers(grid, [lower, moved], 1);
  expect(cellsOf(widen([lower, upper(100)], 1)[0].data)).toEqual([0, 1, 2, 3]);
});

test("what no piece of an L-shaped grid has is hidden", () => {
  const corners = [
    [0, 0],
    [1, 0],
    [0, 1],
  ];
  const [{ data }] = widen(
    corners.map(([i, j]) => image({ extent: [i, i + 1, j, j + 1, 0, 0] })),
    1,
  );
  expect(valuesOf(data, "vtkGhostType", "CELLS")).toEqual([0, 1, 1, 1 | HIDDEN_CELL]);
});

test("ghosts that the simulation gave are replaced, since their values may be stale", () => {
  const pieces = slabsWithGhosts(4, [2]).map((slab, rank) =>
    withCellData(slab, dataArray("holder", new Int32Array(cellCount(slab)).fill(rank))),
  );
  const [{ data, narrow }] = widen(pieces, 1);
  expect(valuesOf(data, "holder", "CELLS").slice(0, 3)).toEqual([0, 0, 1]);
  expect(narrow(data).extent).toEqual([0, 2, 0, 4, 0, 4]);
  expect(widen(pieces, 2)[0].data.extent).toEqual([0, 4, 0, 4, 0, 4]);
});

test("the blocks of a multipiece are neighbours, on one rank too, and those of a multiblock are not", () => {
  const slabs = range(3).map((i) => image({ extent: [i, i + 1, 0, 1, 0, 1] }));
  const counts = (compose) =>
    widen([compose(slabs.with(2, null)), compose([null, null, slabs[2]])], 1).flatMap(({ data }) =>
      leavesOf(data).map(cellCount),
    );
  expect(counts(multiPiece)).toEqual([2, 3, 2]);
  expect(counts(multiBlock)).toEqual([1, 1, 1]);
});

test("images that each have an origin of their own are neighbours if they lie on one lattice", () => {
  const pair = (x) => [0, x].map((at) => image({ dimensions: [3, 3, 3], origin: [at, 0, 0] }));
  const [, { data, narrow }] = widen(pair(2), 1);
  expect(data).toMatchObject({ origin: [0, 0, 0], extent: [1, 4, 0, 2, 0, 2] });
  expect(narrow(data)).toEqual(pair(2)[1]);
  expect(widen(pair(2.5), 1)[0]).toMatchObject({
    data: pair(2.5)[0],
    findings: new Set(["divided", "loose"]),
  });
});

test("bisection deals evenly, though one rank has nearly all and many positions share a plane", () => {
  const xyz = pointsOf(VOLUMES.image(4), heap);
  const held = [xyz.subarray(0, 30), xyz.subarray(30), xyz.subarray(0, 0)];
  const dealt = onRanks(3, (communicator) => bisect(held[communicator.rank], 5, { ...heap, communicator }));
  expect(range(5).map((part) => dealt[0][part].length + dealt[1][part].length)).toEqual([25, 25, 25, 25, 25]);
});

test.each([
  ["hexahedra", () => withFields(VOLUMES.hexahedra(2))],
  ["polydata", () => outerSurface(withFields(VOLUMES.hexahedra(2)), heap)],
])("static %s is searched for ghosts once, and its new arrays come at every step", (_, make) => {
  const whole = make();
  const at = (step) => {
    const squares = Float64Array.from(valuesOf(whole, "cell", "CELLS"), (cell) => (cell + step) ** 2);
    return withCellData(whole, dataArray("square", squares));
  };
  const Means = CellDataToPointData("input");
  function byPosition(data) {
    const means = valuesOf(data, "square");
    return new Map(pointList(data).map((xyz, id) => [`${xyz}`, means[id]]));
  }
  const grids = [at(0), at(1)];
  const results = onRanks(2, (communicator) => {
    const exchange = vi.fn(communicator.exchange);
    const processor = new Processor({ strict: true, communicator: { ...communicator, exchange } });
    processor.declareStatic("geometry");
    const steps = [];
    processor.addPipeline({
      coProcess(_description, context) {
        steps.push({ means: byPosition(context.data(Means)), exchanges: exchange.mock.calls.length });
        exchange.mockClear();
      },
    });
    const own = Int32Array.from(range(cellCount(whole)).filter((cell) => cell % 2 === communicator.rank));
    for (const step of [0, 1]) processor.process({ step }, () => meshCells(grids[step], own, heap));
    return steps;
  });
  for (const steps of results) {
    // Two take the census of the pieces, and one brings the arrays.
    expect(steps[1].exchanges).toBe(3);
    expect(steps[0].exchanges).toBeGreaterThan(3);
    for (const [step, { means }] of steps.entries()) {
      const expected = byPosition(run(Means, grids[step]));
      expectClose(
        [...means.values()],
        Array.from(means.keys(), (position) => expected.get(position)),
      );
    }
  }
});

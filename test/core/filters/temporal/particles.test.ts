import { expect, test, vi } from "vitest";
import { dataArray } from "../../../../core/data/array.ts";
import { withCellData } from "../../../../core/data/attributes.ts";
import {
  image,
  Line,
  multiBlock,
  overlappingAmr,
  ParticlePath,
  ParticleTracer,
  polyData,
  StreakLine,
} from "../../../../core/index.ts";
import { cellList, pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { follow, inVortex, range, vortexAt } from "../../../support/over-time.ts";
import { valuesOf } from "../../../support/run.ts";
import { scratch } from "../../../support/scratch.ts";

const near = (points, digits = 9) =>
  points.map((point) => point.map((value) => expect.closeTo(value, digits)));
const seedsAt = (...points) => polyData({ points: points.flat() });
const linesOf = (output) => cellList(output).map(({ ids }) => ids);
const trace = (Filter, seedSource, settings, last, gridAt, options = {}) =>
  follow(Filter({ input: "input", seedSource }, settings), range(0, last), gridAt, {
    outputDirectory: scratch(),
    ...options,
  })[0];
/** The cube from -1 to 1, in which all moves along x at this speed. */
const draught = (speedAt) => (_, time) => withFields(VOLUMES.image(2), { v: () => [speedAt(time), 0, 0] });
const SEED = [0.6, 0.1, -0.5];

test.each(Object.keys(VOLUMES))("%s: a path follows an exact unsteady flow", (kind) => {
  const grid = VOLUMES[kind](3);
  const gridAt = (_, time) => withFields(grid, { v: vortexAt(time), f: (x) => x + time });
  const output = trace(ParticlePath, seedsAt(SEED), { maximumStepLength: 0.05 }, 6, gridAt);
  const times = range(0, 6).map((step) => step / 4);
  const exact = times.map((time) => inVortex(SEED, 0, time));
  expect(pointList(output)).toEqual(near(exact, 5));
  expect(linesOf(output)).toEqual([range(0, 6)]);
  expect(valuesOf(output, "SimulationTime")).toEqual(times);
  expect([valuesOf(output, "f"), valuesOf(output, "Vorticity")]).toEqual(
    near([exact.map(([x], step) => x + times[step]), times.flatMap((time) => [0, 0, 2 + 2 * time])], 5),
  );
});

test("the error falls with the square of the time between samples", () => {
  const errorWith = (samples) => {
    const output = trace(ParticleTracer, seedsAt([-0.5, 0, 0]), {}, samples, draught(Math.cos), {
      timeAt: (step) => step / samples,
    });
    return pointList(output)[0][0] - (Math.sin(1) - 0.5);
  };
  expect(errorWith(4) / errorWith(8)).toBeCloseTo(4, 1);
});

test("it has the particles and the arrays that ParaView 5.11 gives", () => {
  const gridAt = (step) =>
    withFields(image({ dimensions: [4, 3, 2] }), { v: (x) => [0.2 + 0.1 * step, 0.1 * x, 0] });
  const seeds = Line({ point1: [0.5, 0.5, 0.5], point2: [2.7, 0.5, 0.5], resolution: 1 });
  const output = trace(ParticleTracer, seeds, { forceReinjectionEveryNSteps: 2 }, 3, gridAt, {
    timeAt: (step) => 1 + step / 2,
  });
  expect(pointList(output)).toEqual(
    near(
      [
        [1.025, 0.609, 0.5],
        [0.725, 0.53, 0.5],
        [2.925, 0.64, 0.5],
      ],
      3,
    ),
  );
  expect(
    ["ParticleId", "InjectedPointId", "InjectionStepId", "ParticleAge"].map((name) => valuesOf(output, name)),
  ).toEqual([
    [0n, 2n, 3n],
    [0, 0, 1],
    [0, 2, 2],
    [1.5, 0.5, 0.5],
  ]);
  expect(output.pointData.map(({ name }) => name).join(" ")).toBe(
    "v ParticleId ParticleSourceId InjectedPointId InjectionStepId ErrorCode ParticleAge Vorticity Rotation AngularVelocity",
  );
  expect(linesOf(output)).toEqual([[0], [1], [2]]);
});

test("a streak joins the particles of each seed, from the oldest to the seed", () => {
  const seeds = [SEED, [0, 0.3, 0]];
  const gridAt = (_, time) => withFields(VOLUMES.image(4), { v: vortexAt(time) });
  const output = trace(
    StreakLine,
    Line({ point1: seeds[0], point2: seeds[1], resolution: 1 }),
    {},
    3,
    gridAt,
  );
  expect(pointList(output)).toEqual(
    near(
      seeds.flatMap((seed) => range(0, 3).map((step) => inVortex(seed, step / 4, 0.75))),
      4,
    ),
  );
  expect(linesOf(output)).toEqual([range(0, 3), range(4, 7)]);
});

test("a streak is broken where a particle between others has ended", () => {
  const gridAt = (step) =>
    withFields(image({ dimensions: [41, 2], spacing: [0.25, 1] }), {
      v: (x) => [step === 4 && x === 2 ? Number.NaN : 4, 0, 0],
    });
  const output = trace(StreakLine, seedsAt([0.45, 0.5, 0]), {}, 4, gridAt);
  expect([valuesOf(output, "InjectionStepId"), linesOf(output)]).toEqual([
    [0, 1, 3, 4],
    [
      [0, 1],
      [2, 3],
    ],
  ]);
});

test("a particle at rest waits for the flow, unless there is a terminal speed, and one that leaves keeps its path", () => {
  const late = draught((time) => (time > 0.3 ? 2 : 0));
  const path = trace(ParticlePath, seedsAt([0, 0, 0]), {}, 6, late);
  expect([pointList(path).map(([x]) => x)]).toEqual(near([[0, 0, 0.25, 0.75]]));
  expect(pointList(trace(ParticleTracer, seedsAt([0, 0, 0]), {}, 6, late))).toEqual([]);
  expect(pointList(trace(ParticleTracer, seedsAt([0, 0, 0]), { terminalSpeed: 1e-12 }, 2, late))).toEqual([]);
});

test("a step that cuts a corner at the wall is taken again, and shorter", () => {
  const gridAt = () => withFields(VOLUMES.image(1), { v: vortexAt(0) });
  const output = trace(ParticleTracer, seedsAt([0.99, 0, 0]), {}, 4, gridAt, { timeAt: (step) => step / 2 });
  expect(pointList(output)).toEqual(near([[0.99 * Math.cos(2), 0.99 * Math.sin(2), 0]], 2));
});

test("a particle near the axis of a vortex keeps its distance, however seldom it is sampled", () => {
  const gridAt = () => withFields(VOLUMES.image(1), { v: vortexAt(0) });
  const output = trace(ParticleTracer, seedsAt([0.01, 0, 0]), {}, 1, gridAt, { timeAt: (step) => 20 * step });
  expect(pointList(output)).toEqual(near([[0.01 * Math.cos(20), 0.01 * Math.sin(20), 0]], 5));
});

test("the grid may be another one in every step, and the simulation may overwrite its arrays", () => {
  const fine = image({ dimensions: [3, 3, 3], origin: [0, 0, -1], spacing: [0.5, 0.5, 0.5] });
  const changing = (step, time) => {
    const flowing = (grid) => withFields(grid, { v: vortexAt(time) });
    return [
      flowing(VOLUMES.wedges(2)),
      overlappingAmr([[flowing(VOLUMES.image(2))], [flowing(fine)]]),
      multiBlock([polyData({ points: [] }), flowing(VOLUMES.image(3))]),
    ][step % 3];
  };
  const one = withFields(VOLUMES.tetrahedra(2), { v: vortexAt(0) });
  const overwritten = (_, time) => {
    one.pointData[0].buffers[0].set(withFields(one, { v: vortexAt(time) }).pointData[0].buffers[0]);
    return one;
  };
  for (const [gridAt, options] of [[changing], [overwritten], [overwritten, { staticPart: "geometry" }]])
    expect(pointList(trace(ParticleTracer, seedsAt(SEED), {}, 5, gridAt, options))).toEqual(
      near([inVortex(SEED, 0, 1.25)], 3),
    );
});

test("a cell array is constant in each cell", () => {
  const grid = withCellData(image({ dimensions: [2, 2] }), dataArray("v", Float32Array.of(1, 0.5, 0), 3));
  const output = trace(ParticleTracer, seedsAt([0, 0, 0]), {}, 2, () => grid);
  expect([pointList(output), valuesOf(output, "v")]).toEqual([near([[0.5, 0.25, 0]]), [1, 0.5, 0]]);
});

test("seeds follow their source unless they are static, and all stops at the termination time", () => {
  const gridAt = (step) => withFields(image({ dimensions: [2], origin: [step / 4] }), { v: () => [0, 0, 0] });
  const starts = (settings) => pointList(trace(StreakLine, "input", settings, 2, gridAt)).map(([x]) => x);
  expect(starts({})).toEqual([0.5, 1, 1.25, 1.5]);
  expect(starts({ staticSeeds: true })).toEqual([1, 1, 1]);
  expect(starts({ terminationTime: 0.25 })).toEqual([0.25, 1, 1.25]);
});

test("memory stays bounded: by age, by the number of particles, by the track's length and by thinning", () => {
  const onWarning = vi.fn();
  const column = (Filter, settings, name) =>
    valuesOf(
      trace(
        Filter,
        seedsAt([0, 0, 0]),
        settings,
        21,
        draught(() => 0),
        { onWarning },
      ),
      name,
    );
  expect(column(StreakLine, { maximumAge: 0.5 }, "InjectionStepId")).toEqual([19, 20, 21]);
  expect(column(ParticlePath, { maxTrackLength: 3, maximumNumberOfPoints: 6 }, "SimulationTimeStep")).toEqual(
    [19, 20, 21],
  );
  expect(onWarning).not.toHaveBeenCalled();
  expect(column(StreakLine, { maximumNumberOfParticles: 2 }, "InjectionStepId")).toEqual([20, 21]);
  expect(column(ParticlePath, { maximumNumberOfPoints: 6 }, "SimulationTimeStep")).toEqual([
    0, 4, 8, 12, 16, 20, 21,
  ]);
  expect(onWarning.mock.calls.map(([{ reason }]) => reason)).toEqual([
    expect.stringMatching(/more than 2 particles/),
    expect.stringMatching(/more than 6 points/),
  ]);
});

test("seeds outside the data and a time that stands still are told of", () => {
  expect(() =>
    trace(
      ParticleTracer,
      seedsAt([5, 0, 0]),
      {},
      0,
      draught(() => 1),
    ),
  ).toThrow(/No seed lies in the data/);
  expect(() =>
    trace(
      ParticleTracer,
      seedsAt(SEED),
      {},
      1,
      draught(() => 1),
      { timeAt: () => 2 },
    ),
  ).toThrow(/time has gone from 2 to 2/);
});

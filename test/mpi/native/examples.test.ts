import { describe, expect, test } from "vitest";
import { heap } from "../../../core/data/memory.ts";
import { pointsOf } from "../../../core/data/points.ts";
import { arraysOf, built, PYTHON, simulate } from "./run.ts";

function positionsOf(data) {
  const flat = Array.from(pointsOf(data, heap));
  return Array.from({ length: flat.length / 3 }, (_, point) => flat.slice(3 * point, 3 * point + 3));
}

const largest = (values) => Math.max(...values.map(Math.abs));

describe.each([1, 3])("on %i ranks", (ranks) => {
  const example = (name) => simulate([built(`examples/${name}`), built(`sources/${name}.json`)], { ranks });

  test("the Fortran solver's history ends at the exact solution, and its isosurface lies on it", () => {
    const { rows, read, stdout, stderr } = example("poisson");
    const history = rows("results/poisson/history.csv");
    expect(stderr).toBe("");
    expect(history.map((row) => row.TimeStep)).toEqual(history.map((_, at) => at + 1));
    expect(history.length).toBe(Number.parseInt(stdout, 10));
    // The trapezoidal rule misses the integral of 4x(1 - x) by 2h^2/3.
    expect(history.at(-1).u).toBeCloseTo((2 / 3 - 2 / 3 / 24 ** 2) ** 3, 9);
    expect([history[0].error > 0.01, history.at(-1).error < 1e-10]).toEqual([true, true]);
    const points = positionsOf(read(`results/poisson/iso_50.${ranks > 1 ? "p" : ""}vtp`));
    expect(points.length).toBeGreaterThan(500);
    expect(largest(points.map((point) => point.reduce((u, x) => u * 4 * x * (1 - x), 1) - 0.5))).toBeLessThan(
      2e-3,
    );
  });

  test("the C example's integrals are those of its 48-sided ring", () => {
    const { rows, read, stderr } = example("pipe");
    const volume = 24 * Math.sin(Math.PI / 24) * (2 ** 2 - 1) * 6;
    const history = rows("results/pipe/history.csv");
    expect([stderr, history.map((row) => row.TimeStep)]).toEqual(["", [0, 5, 10, 15, 20]]);
    for (const row of history) {
      expect(row["velocity:2"]).toBeCloseTo(volume, 9);
      expect(row.temperature).toBeCloseTo(3 * row.Time * volume, 4);
    }
    const section = read(`results/pipe/section_20.${ranks > 1 ? "p" : ""}vtp`);
    const { velocity } = arraysOf(section.pointData);
    const swirl = positionsOf(section).flatMap(([x, y]) => [-y, x, 1]);
    expect(swirl.length).toBeGreaterThanOrEqual(3 * 48 * 5);
    expect(largest(swirl.map((value, at) => value - velocity[at]))).toBeLessThan(1e-6);
  });

  test("the C++ example's levels count each place once, and its front is a sphere", () => {
    const { rows, read, stderr } = example("blast");
    expect([stderr, rows("results/blast/mass.csv").length]).toEqual(["", 4]);
    for (const { Time: radius, Volume, density } of rows("results/blast/mass.csv")) {
      expect(Volume).toBeCloseTo(1, 12);
      expect(density).toBeCloseTo(1 + radius / 2, 12);
    }
    const ratios = rows("results/blast/area.csv").map(({ Time, Area }) => Area / (4 * Math.PI * Time ** 2));
    expect([ratios.length, largest(ratios.map((ratio) => ratio - 1)) < 0.02]).toEqual([4, true]);
    const levels = read("results/blast/levels_0.vthb").blocks.map(({ level, data }) => data && level);
    expect(levels).toEqual([...Array(8).fill(0), ...Array(8).fill(1)]);
  });

  test("the Python drum swings at the frequency of its mode", () => {
    const { read, stderr } = simulate([PYTHON, built("sources/drum.py")], { ranks });
    const points = positionsOf(read(`results/drum/drum_40.${ranks > 1 ? "p" : ""}vts`));
    // The leapfrog method's dispersion relation, at a Courant number of one half.
    const phase = 2 * Math.asin(Math.hypot(Math.sin(Math.PI / 96), Math.sin(Math.PI / 48)) / 2);
    const exact = (x, y) => 0.2 * Math.cos(40 * phase) * Math.sin(Math.PI * x) * Math.sin(2 * Math.PI * y);
    expect([stderr, points.length]).toEqual(["", 49 * 49]);
    expect(largest(points.map(([x, y, z]) => z - exact(x, y)))).toBeLessThan(1e-6);
  });

  test("on a sub-communicator the planets keep Kepler's law, and the other rank hears nothing of it", () => {
    const { read, stdout, stderr } = example("orbits");
    const planets = read(`results/orbits/planets_10.${ranks > 1 ? "p" : ""}vtp`);
    const { radius } = arraysOf(planets.pointData);
    const exact = radius.flatMap((r) => [r * Math.cos(2.5 / r ** 1.5), r * Math.sin(2.5 / r ** 1.5), 0]);
    expect([stderr, new Set(radius).size]).toEqual(["", 60]);
    expect(
      largest(
        positionsOf(planets)
          .flat()
          .map((value, at) => value - exact[at]),
      ),
    ).toBeLessThan(1e-12);
    expect(stdout.match(/moved 30 planets/g) ?? []).toHaveLength(ranks - 1);
  });
});

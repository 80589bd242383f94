import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openSeries } from "../../../cli/replay/series.ts";
import * as runtime from "../../../core/index.ts";
import { seededRandom } from "../../../core/kernels/math/random.ts";
import { outputsIn } from "../../support/restarts.ts";
import { scratch } from "../../support/scratch.ts";

const HISTORIES = Number(process.env.KILL_HISTORIES ?? 12);

function simulate(folder, fatal, background) {
  const words = [join(import.meta.dirname, "simulation.mjs"), folder, fatal, Number(background)].map(String);
  const { signal, status, stdout, stderr } = spawnSync(process.execPath, words, {
    encoding: "utf8",
    timeout: 100_000,
  });
  expect([stderr, signal ?? status]).toEqual(["", expect.toBeOneOf([0, "SIGKILL"])]);
  return signal ? undefined : Number(stdout);
}

/** A .vtkhdf has two slots for its headers, and either may be in use. So it goes by its steps, and the others by their bytes. */
function resultsIn(folder) {
  const stepsIn = (name) => openSeries([join(folder, "out", name)]).map(({ time, read }) => [time, read()]);
  const files = Object.entries(outputsIn(join(folder, "out")));
  return Object.fromEntries(
    files.map(([name, bytes]) => [name, name.endsWith(".vtkhdf") ? stepsIn(name) : bytes]),
  );
}

test("the simulation has every writer of files, and every node that accumulates", () => {
  const { nodes } = JSON.parse(readFileSync(join(import.meta.dirname, "pipeline.json"), "utf8"));
  const wanted = Object.values(runtime)
    .flatMap((exported) => exported.declaration ?? [])
    .filter(({ role, properties, accumulates }) => accumulates || (role === "writer" && properties.fileName));
  expect(Object.values(nodes).map(({ type }) => type)).toEqual(
    expect.arrayContaining(wanted.map(({ name }) => name)),
  );
});

test.each([false, true])(
  "killed at any moment, a run leaves what one without a stop does, in the background: %s",
  (background) => {
    const whole = scratch();
    const changes = simulate(whole, 0, background);
    const expected = resultsIn(whole);
    const random = seededRandom(1 + Number(background));
    let kills = 0;
    for (let history = 0; history < HISTORIES; history++) {
      const folder = scratch();
      // The second kill comes soon, so that it often meets the restart itself.
      const fatals = [changes * random(), changes * random() ** 3, 0].map(Math.ceil);
      for (const fatal of fatals) {
        if (simulate(folder, fatal, background)) break;
        kills++;
      }
      expect(resultsIn(folder), `after kills at ${fatals}`).toEqual(expected);
    }
    expect(kills).toBeGreaterThan(HISTORIES);
  },
);

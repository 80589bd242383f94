import { expect, test } from "vitest";
import { built, PYTHON, simulate, source } from "./run.ts";

/** The last rank alone changes the values, on step 1. */
const steering = (values) => ({
  "steer.mjs": `export function coProcess({ step }, { rank, size, steering }) {
    if (step !== 1 || rank < size - 1) return;
    for (const [name, value] of Object.entries(${JSON.stringify(values)})) steering.set(name, value);
  }`,
  "back.json": {
    nodes: { back: { type: "SteeringResult", input: "input", name: "back", startStep: 1, frequency: 2 } },
  },
});
const CHANGES = { dt: 0.25, stop: true, where: [7, 8] };
const before = [0.5, false, [1, 2], null];
const after = (step) => [...Object.values(CHANGES), [step, step / 2, [0, 1, 2].map((rank) => [step, rank])]];

test.each([
  ["at once", [], [before, after(1), after(1), after(3)]],
  ["with the next request, if the work overlaps", ["overlap"], [before, before, after(1), after(1)]],
])("three ranks in Python see a change and a result together: %s", (_, words, expected) => {
  const { text, stderr } = simulate([PYTHON, source("steering.py"), ...words], {
    ranks: 3,
    files: steering(CHANGES),
  });
  expect(stderr).toBe("");
  for (const rank of [0, 1, 2]) {
    const { seen, faults } = JSON.parse(text(`seen_${rank}.json`));
    expect(seen).toEqual(expected);
    expect(faults).toEqual(
      [
        /"back" has several arrays.\n {2}Name one of "v", "p"\./,
        /"back" has no array "w"/,
        /This rank declares .* but the first declares/,
        /"low" cannot be -1/,
        /"nan" has a default or a limit that is not finite/,
        /no steered value "dT".\n {2}Those that are declared are "dt", "stop", "where"\./,
        /"where" has 2 numbers, not 1/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  }
});

test("Fortran reads each kind of value in its own type", () => {
  const { stdout } = simulate([built("consumer/steering")], { files: steering({ ...CHANGES, passes: 6 }) });
  expect(stdout).toBe(" 0.50 1.00 2.00 F 4 0 0 0\n 0.25 7.00 8.00 T 6 1 2 1 3.00 3.00\n");
});

test("the C example lowers its time step as the force speeds it up, alike on any number of ranks", () => {
  const [alone, shared] = [1, 3].map(
    (ranks) => simulate([built("examples/shock"), built("sources/shock.json")], { ranks }).stdout,
  );
  expect(shared).toBe(alone);
  const rows = alone
    .trim()
    .split("\n")
    .map((line) => line.match(/[\d.]+/g).map(Number));
  expect(rows.length).toBeGreaterThan(4);
  for (const [at, [, time, speed, dt]] of rows.entries()) {
    // The mean speed is 1 + 2t, and the wave on it starts at a height of a half.
    expect([speed > 1 + 2 * time, speed <= 1.5 + 2 * time, dt < (rows[at - 1]?.[3] ?? 1)]).toEqual([
      true,
      true,
      true,
    ]);
    expect(60 * speed * dt).toBeCloseTo(0.5, 3);
  }
});

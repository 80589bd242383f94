// TemporalStatistics beside NumPy, which gets every step of the whole grid at once.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { leavesOf } from "../../core/data/composite.ts";
import { pointList } from "../support/grids.ts";
import { range } from "../support/over-time.ts";
import { runPlans } from "../support/over-time-jobs.ts";
import { centreKeys, HISTORIES, keyOf, LAST_STEP, timeAt, wholeAt } from "../support/over-time-runs.ts";
import { valuesOf } from "../support/run.ts";
import { scratch } from "../support/scratch.ts";
import { withVtk } from "../support/vtk.ts";

const NUMPY = `
import json, sys
import numpy as np
given = json.load(open(sys.argv[1]))
times = np.array(given["times"])
weights = np.diff(times, prepend=times[0]) if given["byTime"] else np.ones_like(times)
times, weights = times[given["first"]:], weights[given["first"]:]
fields = {name: np.array(steps)[given["first"]:] for name, steps in given["fields"].items()}
mean = lambda values: np.average(values, axis=0, weights=weights)
figures = {}
for name, values in fields.items():
    figures[name + "_average"] = mean(values)
    figures[name + "_minimum"] = values.min(axis=0)
    figures[name + "_maximum"] = values.max(axis=0)
    figures[name + "_stddev"] = np.sqrt(mean((values - mean(values)) ** 2))
    figures[name + "_time_of_maximum"] = times[values.argmax(axis=0)]
v, p = fields["v"].reshape(len(times), -1, 3), fields["p"]
matrices = np.array([np.cov(np.c_[v[:, at], p[:, at]].T, aweights=weights, bias=True) for at in range(p.shape[1])])
figures["v_covariance"] = matrices[:, [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]]
figures["v_p_covariance"] = matrices[:, :3, 3]
print(json.dumps({name: values.ravel().tolist() for name, values in figures.items()}))
`;

const EVERYTHING = { arrays: ["p", "heat"], covariances: ["v", ["v", "p"]], computeTimeOfMaximum: true };
const placeOf = (name) => (name.startsWith("heat") ? "CELLS" : "POINTS");

/** The greatest error of each array over all that the ranks own, and how many points and cells that is. */
function compare(outputs, whole, expected) {
  const keysOf = (data) => ({ POINTS: pointList(data).map(keyOf), CELLS: centreKeys(data) });
  const [inWhole, seen, errors] = [keysOf(whole), new Set(), {}];
  for (const leaf of outputs.flatMap(leavesOf).filter((own) => own.pointData.length > 0)) {
    const keys = keysOf(leaf);
    for (const [name, values] of Object.entries(expected)) {
      const place = placeOf(name);
      const [own, width] = [valuesOf(leaf, name, place), values.length / inWhole[place].length];
      const marks = leaf[place === "CELLS" ? "cellData" : "pointData"].find(
        (array) => array.name === "vtkGhostType",
      );
      for (const [id, key] of keys[place].entries()) {
        if (marks?.buffers[0][id]) continue;
        seen.add(`${place} ${key}`);
        const start = width * inWhole[place].indexOf(key);
        for (let at = 0; at < width; at++)
          errors[name] = Math.max(errors[name] ?? 0, Math.abs(own[width * id + at] - values[start + at]));
      }
    }
  }
  return { errors, missed: inWhole.POINTS.length + inWhole.CELLS.length - seen.size };
}

test.each([
  ["image", {}, 0],
  ["tetrahedra", { weighting: "Time" }, 0],
  ["rectilinear", { weighting: "Time", windowSteps: 6, windowParts: 3 }, 3],
])(
  "%s with %j agrees on 1, 2 and 3 ranks, and after restarts on other ranks and pieces",
  async (kind, more, first) => {
    const [folder, steps] = [scratch(), range(0, LAST_STEP)];
    const wholes = steps.map((step) => wholeAt(kind, step));
    const fields = Object.fromEntries(
      ["v", "p", "heat"].map((name) => [name, wholes.map((whole) => valuesOf(whole, name, placeOf(name)))]),
    );
    writeFileSync(
      join(folder, "steps.json"),
      JSON.stringify({ fields, times: steps.map(timeAt), first, byTime: !!more.weighting }),
    );
    const expected = withVtk(NUMPY, join(folder, "steps.json"));

    const settings = { ...EVERYTHING, ...more };
    const plans = HISTORIES.map((history, at) => ({
      type: "TemporalStatistics",
      settings,
      kind,
      history,
      seed: first + kind.length + at,
    }));
    for (const [at, outputs] of (await runPlans(plans, folder)).entries()) {
      const { errors, missed } = compare(outputs, wholes[0], expected);
      const wrong = Object.keys(expected).filter(
        (name) => !(errors[name] < (name.startsWith("heat") ? 1e-7 : 1e-11)),
      );
      expect({ wrong, missed }, `on ${HISTORIES[at]} ranks`).toEqual({ wrong: [], missed: 0 });
    }
  },
);

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { cellsIn, cellTexts, RUNS, timeOf, writeStep } from "../support/hdf-series.ts";
import { scratch } from "../support/scratch.ts";
import { withVtk } from "../support/vtk.ts";

const inVtk = (...files) => withVtk(readFileSync(new URL("hdf.py", import.meta.url), "utf8"), ...files);

/** The ranks of each step. */
const JOBS = {
  "one step": { ranks: [1] },
  "one compressed step of 3 ranks": { ranks: [3], compressionLevel: 1 },
  "a run that starts on 1 rank and goes on on 3": { ranks: [1, 1, 3, 3, 1], compressionLevel: 4 },
  "a run that starts on 3 ranks and goes on on 2, 4 and 1": { ranks: [3, 3, 2, 4, 1] },
};

test.each(Object.entries(JOBS))(
  "VTK and h5py read every kind of data from %s",
  (_, { ranks, ...properties }) => {
    const folder = scratch();
    const runs = Object.entries(RUNS);
    const files = runs.map(
      ([name, dataAt]) =>
        ranks.map((size, step) => writeStep(folder, name, step, dataAt(step), size, properties))[0].file,
    );
    for (const [at, { steps, complaints }] of inVtk(...files).entries()) {
      const [name, dataAt] = runs[at];
      expect.soft(complaints, name).toBe("");
      expect
        .soft(
          steps.map(({ time }) => time),
          name,
        )
        .toEqual(ranks.length > 1 ? [...ranks.keys()].map(timeOf) : [null]);
      for (const [step, { leaves }] of steps.entries())
        expect.soft(cellTexts(leaves), `${name}, step ${step}`).toEqual(cellsIn(dataAt(step)));
    }
  },
);

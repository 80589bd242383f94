// The pipelines of docs/guides/over-time.md, in builds that hold only what each of them names.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as full from "../../core/index.ts";
import { projectRoot } from "../support/catalyze.ts";
import { withFields } from "../support/grids.ts";
import { range, vortexAt } from "../support/over-time.ts";
import { outputsIn } from "../support/restarts.ts";
import { scratch } from "../support/scratch.ts";
import { buildWith } from "../support/slim.ts";

const guide = readFileSync(join(projectRoot, "docs/guides/over-time.md"), "utf8");
const EXAMPLES = Array.from(guide.matchAll(/```json\n([^`]*)```/g), ([, text]) => JSON.parse(text).nodes);

/** All of them in one pipeline, with a history in memory too. The full runtime compresses in its own way at level 1. */
const nodes = Object.fromEntries(
  EXAMPLES.flatMap((example, at) => {
    const own = (id) => (id === "input" ? id : `${id} ${at}`);
    return Object.entries(example).map(([id, { input, ...node }]) => {
      const inputs =
        typeof input === "object"
          ? { input: own(input.input), seedSource: own(input.seedSource) }
          : input && own(input);
      return [own(id), { ...node, input: inputs, ...(node.type === "XMLWriter" && { compressionLevel: 2 }) }];
    });
  }),
);
nodes.history = { type: "PlotDataOverTime", input: "input" };
nodes.saveHistory = { type: "CSVWriter", input: "history", fileName: "history", frequency: 2 };

/** Two jobs. The second holds the same grid with another origin and extent, so its statistics must find their points. */
function outcome(runtime, pipeline) {
  const outputDirectory = scratch();
  for (const [shift, steps] of [range(996, 998), range(999, 1000)].entries()) {
    const processor = new runtime.Processor({ outputDirectory, strict: true });
    processor.addPipeline(pipeline);
    const grid = full.image({
      extent: [shift, 4 + shift, 0, 4, 0, 1],
      origin: [-4 - 2 * shift, -4, 0],
      spacing: [2, 2, 2],
    });
    for (const step of steps) {
      const velocity = (x, y) => vortexAt(step - 996)(x, y).map((part) => part / 100);
      processor.process({ step, time: step / 10 }, () => withFields(grid, { velocity }));
    }
    processor.checkpoint();
    processor.finalize();
  }
  return outputsIn(outputDirectory);
}

test("a build that is narrowed to images and to the guide's choices writes what the full runtime writes", async () => {
  const file = join(scratch({ "p.json": { nodes } }), "p.json");
  const { load } = await buildWith({ pipeline: [file], grids: ["image"], exact: true });
  const expected = outcome(full, file);
  expect(Object.keys(expected)).toEqual(
    expect.arrayContaining([
      "daily.vtkhdf",
      "history.csv",
      "means.vti",
      "paths_1000.vtp",
      "probes.csv",
      "profile_1000.csv",
    ]),
  );
  expect(outcome(await load(), file)).toEqual(expected);
});

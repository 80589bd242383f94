import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { readCatalog } from "../../../../cli/inspect/catalog/catalog.ts";
import { gatherCatalog } from "../../../../cli/inspect/catalog/gather.ts";
import { formatPipelineSchema } from "../../../../cli/inspect/catalog/pipeline-schema.ts";
import { formatReference } from "../../../../cli/inspect/catalog/reference.ts";
import { defineFilter } from "../../../../core/pipeline/define.ts";
import { list, number, variant } from "../../../../core/pipeline/property-types.ts";
import { projectRoot } from "../../../support/catalyze.ts";
import { scratch } from "../../../support/scratch.ts";

test.each([
  ["docs/reference/filters.md", formatReference],
  ["pipeline.schema.json", formatPipelineSchema],
])("%s is up to date: if not, run `npm run generate`", (file, format) => {
  expect(readFileSync(join(projectRoot, file), "utf8") === format(readCatalog())).toBe(true);
});

function sampleCatalog() {
  const tree = scratch({
    "index.ts": 'export * from "./cuts/index.ts";',
    "cuts/index.ts": 'export { Cut } from "./cut.ts";',
    "shapes.ts":
      "export const SHAPES = {\n  Ball: {\n    /** Of the ball. */\n    size: number(1),\n  },\n};",
    "cuts/cut.ts": `import { SHAPES } from "../shapes.ts";
const shared = {
  /** Where, as |x|. */
  levels: list(number()),
};
/**
 * Cuts. It takes
 * two lines.
 * @lacks Crinkle, Exact
 */
export const Cut = defineFilter({ properties: { ...shared, shape: variant(SHAPES, "Ball"), /** Of the cut. */ size: number(2) } });`,
  });
  const properties = {
    levels: list(number()),
    shape: variant({ Ball: { size: number(1, { min: 0 }) } }, "Ball"),
    size: number(2),
  };
  return gatherCatalog(
    { Cut: defineFilter({ name: "Cut", memory: "subset", properties, execute: (input) => input }) },
    tree,
  );
}

test("the reference joins a declaration with its doc comments, wherever those stand", () => {
  expect(formatReference(sampleCatalog())).toContain(`### Cut

Cuts. It takes two lines.

Input: image, rectilinear, curvilinear, polydata, unstructured. Memory: a part of the cells.

| Property | Type | Default | Meaning |
| --- | --- | --- | --- |
| \`levels\` | list of number | required | Where, as \\|x\\|. |
| \`shape\` | \`Ball\` | \`"Ball"\` |  |
| shape Ball: \`size\` | number from 0 | \`1\` | Of the ball. |
| \`size\` | number | \`2\` | Of the cut. |

ParaView's properties that it lacks: Crinkle, Exact.`);
});

test("the pipeline schema takes the forms that the runtime takes, and refuses mistakes", () => {
  const validate = new Ajv({ strictTypes: false }).compile(JSON.parse(formatPipelineSchema(sampleCatalog())));
  const isValid = (node) => validate({ nodes: { cut: { type: "Cut", input: "input", ...node } } });
  const right = [
    { levels: [1, `\${level}`] },
    { levels: 1, shape: { type: "Ball", size: 3 } },
    { type: "OfAnEdition" },
  ];
  const wrong = [
    {},
    { levels: ["1"] },
    { levels: 1, sise: 1 },
    { levels: 1, shape: { type: "Ball", size: -1 } },
  ];
  expect([right.map(isValid), wrong.map(isValid)]).toEqual([right.map(() => true), wrong.map(() => false)]);
});

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { footprintOf } from "../../../../cli/inspect/check/footprint.ts";
import { componentOf, dataArray } from "../../../../core/data/array.ts";
import { withPointData } from "../../../../core/data/attributes.ts";
import { image, XMLWriter } from "../../../../core/index.ts";
import { catalyze } from "../../../support/catalyze.ts";
import { VOLUMES, withFields } from "../../../support/grids.ts";
import { run } from "../../../support/run.ts";
import { scratch } from "../../../support/scratch.ts";

test("memory that arrays have in common counts once", () => {
  const vectors = dataArray("v", new Float64Array(24), 3);
  const input = withPointData(image({ dimensions: [2, 2, 2] }), vectors);
  const output = withPointData(
    input,
    { ...componentOf(vectors, 1), name: "y" },
    dataArray("s", new Float32Array(8)),
  );
  expect(footprintOf(output, [input])).toMatchObject({ points: 8, cells: 1, ownBytes: 32, sharedBytes: 192 });
});

test("with --input each node is measured, the advice has real sizes, and no file is left", () => {
  const elsewhere = scratch();
  const nodes = {
    twice: { type: "Calculator", input: "input", function: "2 * f" },
    half: { type: "Clip", input: "twice" },
    cut: { type: "Slice", input: "half", sliceType: { origin: [0, 0, "${" + "z}"], normal: [0, 0, 1] } },
    save: { type: "XMLWriter", input: "cut", fileName: join(elsewhere, "cut_%t"), startStep: 50 },
    shown: { type: "Show", input: "cut" },
    view: { type: "RenderView", input: "shown", viewSize: [32, 32] },
    shot: { type: "Screenshot", input: "view", fileName: "../shot" },
    idle: { type: "Outline", input: "input" },
  };
  const folder = scratch({ "p.json": JSON.stringify({ parameters: { z: null }, nodes }, null, 1) });
  const grid = withFields(VOLUMES.image(4), { f: (x) => x });
  run(XMLWriter("input", { fileName: "flow" }), grid, { outputDirectory: folder });

  const words = ["check", "p.json", "--set", "z=0.1", "--input", "flow.vti"];
  const { status, stdout, stderr } = catalyze(words, folder, { TMPDIR: elsewhere });
  expect(status, stderr).toBe(0);
  // 125 doubles and 64 integers come in, and 125 doubles are added.
  expect(stdout).toMatch(/twice +Calculator +image +[\d.]+ ms +125 +64 +1\.00 kB +1\.26 kB\n/);
  expect(stdout).toMatch(/half +Clip +unstructured +[\d.]+ ms +75 +32 /);
  expect(stdout).toMatch(/save +XMLWriter +[1-9][\d.]+ kB of files/);
  expect(stdout).toMatch(/shown +Show +representation .*\n.*\nshot +Screenshot +[1-9][\d.]+ k?B of files/);
  expect(stdout).toMatch(/idle +Outline +not run/);
  expect(stderr).toMatch(
    /p\.json:11:3 {2}"half" \(Clip\) turns an image into an unstructured grid \(.* from 2\.26 kB\)/,
  );
  expect(stderr).toContain('"twice" -> "cut" -> "half"');
  expect([readdirSync(folder).sort(), readdirSync(elsewhere)]).toEqual([["flow.vti", "p.json"], []]);
});

test("a node that will refuse its input fails the check", () => {
  const nodes = {
    half: { type: "Clip", input: "input" },
    fewer: { type: "Decimate", input: "half" },
    save: { type: "XMLWriter", input: "fewer", fileName: "out" },
  };
  expect(catalyze(["check", "p.json"], scratch({ "p.json": { nodes } }))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(
      /p\.json:\d+:\d+ {2}"fewer" \(Decimate\) takes "polydata" data, but "half" gives "unstructured"/,
    ),
  });
});

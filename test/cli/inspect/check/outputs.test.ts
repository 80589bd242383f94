import { expect, test } from "vitest";
import { catalyze } from "../../../support/catalyze.ts";
import { scratch } from "../../../support/scratch.ts";

const saving = (fileName) => ({ nodes: { save: { type: "XMLWriter", input: "input", fileName } } });

test("the second of two pipelines that write one series is refused", () => {
  const folder = scratch({ "a.json": saving("front_%t"), "b.json": saving("front_%04t") });
  const { status, stdout, stderr } = catalyze(["check", "a.json", "b.json"], folder);
  expect([status, stdout]).toEqual([2, "ok  a.json\n"]);
  expect(stderr).toMatch(/b.json:3:5 .*"front.pvd".*a.json:3:5/s);
});

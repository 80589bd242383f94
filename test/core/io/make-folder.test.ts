import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makeFolder, writeAtomically } from "../../../core/io/output-file.ts";
import { scratch } from "../../support/scratch.ts";

test("missing parents are made, and a folder that exists is left alone", () => {
  const folder = join(scratch(), "a", "b", "c");
  makeFolder(folder);
  makeFolder(folder);
  expect(statSync(folder).isDirectory()).toBe(true);
});

test.runIf(existsSync("/proc/self"))(
  "a file system that takes no new folder gives an error, not a hang",
  () => {
    expect(() => writeAtomically("/proc/self/none/a/b", () => {})).toThrow(/Cannot write this file/);
  },
);

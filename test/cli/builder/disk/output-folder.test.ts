import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeOutputFolder } from "../../../../cli/builder/disk/output-folder.ts";
import { scratch } from "../../../support/scratch.ts";
import { contentsOf } from "../../../support/slim.ts";

const writing = (name, text) => (staging) => writeFileSync(join(staging, name), text);

test.each([
  ["work/tree", /which this build reads/],
  ["work", /which this build reads/],
  ["link", /which this build reads/],
  ["checkout", /git checkout/],
  ["papers", /catalyze did not make it/],
  ["forged", /catalyze did not make it/],
  ["papers/thesis.tex", /not a folder/],
])("%s is refused, and nothing is deleted", async (out, message) => {
  const folder = scratch({
    "work/tree/a.js": "",
    "checkout/.git": "",
    "papers/thesis.tex": "",
    "forged/.catalyze": "",
  });
  symlinkSync(join(folder, "work"), join(folder, "link"));
  const before = contentsOf(folder);
  await expect(
    writeOutputFolder(join(folder, out), [join(folder, "work/tree")], writing("a", "")),
  ).rejects.toThrow(message);
  expect(contentsOf(folder)).toEqual(before);
});

test.each([".", ".."])("the folder %s is refused", async (out) => {
  await expect(writeOutputFolder(out, [], () => expect.unreachable())).rejects.toThrow(/current folder/);
});

test("a new build replaces the files of the last, and keeps those that the user added", async () => {
  const out = join(scratch(), "new/out");
  await writeOutputFolder(out, [], writing("first", "1"));
  writeFileSync(join(out, "results.csv"), "mine");
  writeFileSync(join(out, "second"), "also mine");
  await writeOutputFolder(out, [], writing("second", "2"));
  const { ".catalyze": _, ...files } = contentsOf(out);
  expect(files).toEqual({ second: "2", "second.old": "also mine", "results.csv": "mine" });
  expect(readdirSync(join(out, ".."))).toEqual(["out"]);
});

test("a build that fails leaves the last output whole", async () => {
  const folder = scratch();
  await writeOutputFolder(join(folder, "out"), [], writing("a", "1"));
  const before = contentsOf(folder);
  const failing = (staging) => {
    writing("a", "2")(staging);
    throw new Error("halfway");
  };
  await expect(writeOutputFolder(join(folder, "out"), [], failing)).rejects.toThrow("halfway");
  expect(contentsOf(folder)).toEqual(before);
});

test("what a killed build left is put right by the next, even if that fails", async () => {
  const folder = scratch();
  const out = join(folder, "out");
  await writeOutputFolder(out, [], writing("a", "1"));
  const before = contentsOf(folder);
  const { pid } = spawnSync(process.execPath, ["--version"]);
  renameSync(out, join(folder, `.out.catalyze-${pid}-old`));
  mkdirSync(join(folder, `.out.catalyze-${pid}-new`));
  await expect(writeOutputFolder(out, [], () => Promise.reject(new Error("again")))).rejects.toThrow("again");
  expect(contentsOf(folder)).toEqual(before);
  expect(readdirSync(folder)).toEqual(["out"]);
});

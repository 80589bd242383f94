import { renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../../support/scratch.ts";
import { CATALYZE, execute } from "../launch.ts";
import { source } from "./run.ts";

/** It tells which Node runs it, and whether a field of the simulation lies where threads can read it. */
const SCRIPT = `
export function coProcess({ step }, context) {
  const [field] = context.data("input").pointData[0].buffers;
  const isShared = field.buffer instanceof SharedArrayBuffer;
  console.log(JSON.stringify([step, process.execPath, isShared, context.range("input", "f")]));
}`;

test("a C program runs from an installed standalone build with no node on the PATH, and fast reads its arrays in place", () => {
  const cwd = scratch({ "script.mjs": SCRIPT });
  function run(...words) {
    const { status, stdout, stderr } = execute(words, { cwd });
    expect(status, stdout + stderr).toBe(0);
  }
  run(...CATALYZE, "-i", "base", "-i", "fast", "-i", "native", "-o", "out", "--standalone");
  run("cmake", "-S", "out", "-B", "build", "-DCATALYZE_MPI=OFF", "-DCMAKE_BUILD_TYPE=Debug");
  run("cmake", "--build", "build", "--parallel", "2");
  run("cmake", "--install", "build", "--prefix", "first");
  renameSync(join(cwd, "first"), join(cwd, "moved"));
  for (const folder of ["out", "build"]) rmSync(join(cwd, folder), { recursive: true });
  run(
    "cc",
    source("in-place.c"),
    "-Imoved/include",
    "-Lmoved/lib",
    `-Wl,-rpath,${cwd}/moved/lib`,
    "-lcatalyze",
    "-o",
    "solver",
  );

  const { stdout } = execute([join(cwd, "solver"), "script.mjs"], { cwd, env: { PATH: "/nowhere" } });
  const node = expect.stringMatching(/moved\/lib\/catalyze\/bin\/catalyze-node$/);
  const lines = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(lines).toEqual([0, 1, 2].map((step) => [step, node, true, [step, step + 40 ** 3 - 1]]));
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject } from "vitest";
import { heap } from "../../../core/data/memory.ts";
import { interleaved } from "../../../core/data/values.ts";
import { readDataFile } from "../../../core/io/reader/read.ts";
import { projectRoot } from "../../support/catalyze.ts";
import { scratch } from "../../support/scratch.ts";
import { execute, mpirun } from "../launch.ts";

/** A file of the shared build. */
export const built = (path) => join(inject("native"), path);
export const source = (name) => join(projectRoot, "test/mpi/native/programs", name);
/** Debian's, which has its NumPy and mpi4py. */
export const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";

/** Runs a program in a new folder, under mpirun if `ranks` is given, and expects it to finish. */
export function simulate(words, { ranks = 0, files = {}, env = {} } = {}) {
  const cwd = scratch(files);
  const leaks = ranks > 0 ? { ASAN_OPTIONS: "detect_leaks=0" } : {};
  const options = { cwd, env: { PYTHONPATH: built("installed/lib/catalyze/python"), ...leaks, ...env } };
  const { status, stdout, stderr } = ranks > 0 ? mpirun(ranks, words, options) : execute(words, options);
  expect(status, stderr).toBe(0);
  const text = (path) => readFileSync(join(cwd, path), "utf8");
  return {
    cwd,
    stdout,
    stderr,
    text,
    read: (path) => readDataFile(join(cwd, path)),
    /** The rows of a CSV file, by column. */
    rows(path) {
      const [names, ...rows] = text(path)
        .trim()
        .split("\n")
        .map((line) => JSON.parse(`[${line}]`));
      return rows.map((row) => Object.fromEntries(row.map((value, at) => [names[at], value])));
    },
  };
}

export const valuesOf = (array) =>
  Array.from(array.type === "String" ? array.buffers[0] : interleaved(array, heap));
export const arraysOf = (arrays) => Object.fromEntries(arrays.map((array) => [array.name, valuesOf(array)]));

/** A pipeline that writes each of these inputs to a file of its name. */
export function saving(...inputs) {
  const writer = (input) => [`save ${input}`, { type: "XMLWriter", input, fileName: `${input}_%t` }];
  return { nodes: Object.fromEntries(inputs.map(writer)) };
}

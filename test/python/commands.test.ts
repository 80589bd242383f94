import { appendFileSync, cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Processor } from "../../core/index.ts";
import { catalyze, projectRoot } from "../support/catalyze.ts";
import { onRanks } from "../support/ranks.ts";
import { scratch } from "../support/scratch.ts";
import { HEAD } from "./scripts.ts";

const PAGE = readFileSync(`${projectRoot}docs/guides/coming-from-paraview.md`, "utf8");
const blockOf = (language) => new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "ms").exec(PAGE)[1];

const FLOW = `# vtk DataFile Version 3.0\nflow\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 2 2 2\nORIGIN 0 0 0
SPACING 1 1 1\nPOINT_DATA 8\nSCALARS pressure double\nLOOKUP_TABLE default\n0 0 0 0 1 1 1 1\n`;
const NO_PYTHON = { CATALYZE_PYTHON: "/no/python" };
const RUN = ["run", "extracts.py", "--input", "grid=flow.vtk"];

const project = (files = {}) => scratch({ "extracts.py": blockOf("python"), "flow.vtk": FLOW, ...files });

test("the guide's script imports as the guide's pipeline file, and replaces a file only when told to", () => {
  const cwd = project();
  const words = ["import", "extracts.py", "-o", "pipeline.json"];
  expect(catalyze(words, cwd)).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(readFileSync(join(cwd, "pipeline.json"), "utf8")).toBe(blockOf("json"));
  expect(catalyze(words, cwd)).toMatchObject({ status: 2, stderr: expect.stringMatching(/exists already/) });
  expect(catalyze([...words, "--force"], cwd).status).toBe(0);
});

test("extracts go to the script's folder, or to that of -o in its place", () => {
  const cwd = project();
  expect(catalyze(["check", "extracts.py"], cwd)).toMatchObject({ status: 0, stdout: "ok  extracts.py\n" });
  catalyze(RUN, cwd);
  catalyze([...RUN, "-o", "results", "--steps", "11"], cwd);
  expect(readdirSync(join(cwd, "datasets"))).toEqual(["iso.pvd", "iso_000000.vtp"]);
  expect(readdirSync(join(cwd, "results"))).toEqual(["iso.pvd", "iso_000000.vtp", "iso_000010.vtp"]);
});

test("a script saved on Windows gives the same pipeline", () => {
  const cwd = project({ "Windows.PY": `\ufeff${blockOf("python").replaceAll("\n", "\r\n")}` });
  expect(catalyze(["import", "Windows.PY"], cwd).stdout).toBe(blockOf("json"));
});

test("a build needs Python only once its script, or what that reads, has changed", () => {
  const script = `${HEAD}
import os, names
Shrink(ShrinkFactor=float(catalyst.get_args()[0]))
CreateExtractor('VTU').Writer.FileName = names.STEM + os.environ.get("SUFFIX", "")`;
  const built = project({ "extracts.py": script, "names.py": "STEM = 'first'" });
  expect(catalyze(["-p", "extracts.py", "--args", "0.5", "-o", "out"], built).status).toBe(0);
  expect(readFileSync(join(built, "out/converter/carried.json"), "utf8")).not.toContain(built);
  const cwd = scratch();
  cpSync(built, cwd, { recursive: true });
  const run = (env, args = "0.5") =>
    catalyze([...RUN, "--runtime", "out", "--set", `args=${args}`], cwd, env);

  expect(run(NO_PYTHON)).toMatchObject({ status: 0, stderr: "" });
  expect(run(NO_PYTHON, "0.7").stderr).toMatch(/depends on its arguments.*"\/no\/python" cannot be started/);
  expect(run({ ...NO_PYTHON, SUFFIX: "x" }).stderr).toMatch(/depends on the variable SUFFIX/);
  writeFileSync(join(cwd, "names.py"), "STEM = 'second'");
  expect(run(NO_PYTHON).stderr).toMatch(/depends on "names.py"/);
  appendFileSync(join(cwd, "extracts.py"), " + '_changed'");
  expect(run(NO_PYTHON).stderr).toMatch(/has changed since the runtime was built/);
  expect(run({}).status).toBe(0);
  expect(readdirSync(join(cwd, "datasets"))).toEqual(["first.vtu", "second_changed.vtu"]);
  appendFileSync(join(cwd, "extracts.py"), "\nCreateExtractor('VTP', Outline())");
  expect(run({}).stderr).toMatch(/extracts.py:6 +"Outline" was left out of this runtime/);
});

test("only the first rank reads the script, and all ranks share its pipeline or its fault", () => {
  const cwd = project({ "bad.py": "\n1 / 0" });
  const add = (name) =>
    onRanks(3, (communicator) => {
      const processor = new Processor({ communicator });
      try {
        return typeof processor.addPipeline(join(cwd, communicator.rank === 0 ? name : "absent.py"));
      } catch (error) {
        return error.message;
      }
    });
  expect(add("extracts.py")).toEqual(["symbol", "symbol", "symbol"]);
  expect(add("bad.py")).toEqual(
    Array(3).fill(expect.stringMatching(/bad.py:2 .*division by zero. \(on rank 0\)\n/)),
  );
});

import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { catalyze } from "../../../support/catalyze.ts";
import { scratch } from "../../../support/scratch.ts";

const LIBRARY = {
  "tree/index.js": 'export { one } from "./one.js";\nexport { two } from "./two.js";\n',
  "tree/one.js": "export const one = () => 1;\n",
  "tree/two.js": "export const two = () => 2;\n",
  "mine/manifest.json": { edition: "mine", include: ["one"] },
};

/** Builds several times faster than a library. */
const CMAKE_TREE = {
  "tree/CMakeLists.txt": "",
  "tree/Core/Array.cxx": "array\n",
  "mine/manifest.json": { edition: "mine", modules: [{ path: "Core" }] },
};

function project(files: object) {
  const folder = scratch({ ...files, "summary.md": "An earlier step\n" });
  const env = { GITHUB_STEP_SUMMARY: join(folder, "summary.md") };
  return {
    folder,
    read: (path: string) => readFileSync(join(folder, path), "utf8"),
    build: (...flags: string[]) => catalyze(["-r", "tree", "-i", "mine", "-o", "out", ...flags], folder, env),
  };
}

test("a failed check exits 1, and still leaves the output, the JSON and the tables", () => {
  const { build, read } = project(LIBRARY);
  const { status, stdout, stderr } = build(
    "--max-size",
    "10",
    "--max-size",
    "gzip:1kB",
    "--json",
    "--markdown",
    "pr/size.md",
  );
  const { checks, ...printed } = JSON.parse(stdout);
  expect(status).toBe(1);
  expect(stderr).toContain("--max-size allows 10 B");
  expect(printed).toEqual(JSON.parse(read("out/report.json")));
  expect(checks).toMatchObject([
    { bytes: Buffer.byteLength(read("out/index.mjs")), passed: false },
    { passed: true },
  ]);
  expect(read("pr/size.md")).toContain("**failed**");
  expect(read("summary.md")).toBe(`An earlier step\n${read("pr/size.md")}`);
});

test("a baseline inside the output folder is replaced only by a build that passes", () => {
  const { build, read, folder } = project(CMAKE_TREE);
  build();
  const before = read("out/report.json");
  appendFileSync(join(folder, "tree/Core/Array.cxx"), "more\n");
  const grown = build("--baseline", "out/report.json");
  expect(grown).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/\+5 B {2}Core\/Array.cxx +taken with "Core" by mine/),
  });
  expect(read("out/report.json")).toBe(before);
  expect(build("--baseline", "out/report.json", "--max-growth", "1kB").status).toBe(0);
  expect(read("out/report.json")).not.toBe(before);
});

test("a missing baseline exits 2 before anything is written", () => {
  const { build, folder } = project(LIBRARY);
  expect(build("--baseline", "out/report.json")).toMatchObject({ status: 2, stdout: "" });
  expect(existsSync(join(folder, "out"))).toBe(false);
});

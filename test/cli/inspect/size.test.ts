import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { readSizeFile } from "../../../cli/inspect/size/size-file.ts";
import { catalyze, projectRoot } from "../../support/catalyze.ts";
import { scratch } from "../../support/scratch.ts";

const LIST = "catalyze-size.json";
const listed = (name) => ({ repo: "tree", editions: name });

function repository(files) {
  const folder = scratch({ ".gitignore": "node_modules\n", ...files });
  const run = (program, ...words) =>
    execFileSync(program, words, { cwd: folder, encoding: "utf8", stdio: "pipe" });
  const commit = () => {
    run("git", "init", "-q");
    run("git", "add", "-A");
    run(
      "git",
      "-c",
      "user.name=t",
      "-c",
      "user.email=t@example.org",
      "-c",
      "commit.gpgsign=false",
      "commit",
      "-qm",
      "One",
    );
  };
  const write = (path, content) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), typeof content === "string" ? content : JSON.stringify(content));
  };
  return { folder, run, commit, write, size: (...words) => catalyze(["size", ...words], folder) };
}

test("a dependency that grew is seen, and a new build has its budget alone", () => {
  const { folder, run, commit, write, size } = repository({
    "package.json": { name: "app", dependencies: { dep: "file:vendor/dep" } },
    "vendor/dep/package.json": { name: "dep", version: "1.0.0" },
    "vendor/dep/index.js": 'export default "small";',
    "tree/index.js": 'export { default as a } from "dep";\nexport * from "./b.js";',
    "tree/b.js": "export const b = 1;",
    "one/manifest.json": { edition: "one", include: ["a"] },
    [LIST]: { builds: { one: listed("one"), old: listed("one") } },
  });
  run("npm", "install", "--offline", "--no-audit");
  commit();
  write("vendor/dep/index.js", `export default "small${"x".repeat(500)}";`);
  write("two/manifest.json", { edition: "two", include: ["b"] });
  write(LIST, {
    maxGrowth: "5%",
    builds: { one: listed("one"), two: { ...listed("two"), maxSize: "1 kB" } },
  });
  const before = run("git", "status", "--porcelain");
  const { status, stdout, stderr } = size("--against", "HEAD", "--markdown", "node_modules/size.md");
  expect(stdout).toMatch(
    /^one .* \+50\d B .* FAILED\ntwo .* no baseline .* passed\ntwo: It is new.*\nold: HEAD lists it/m,
  );
  expect([status, stderr]).toEqual([1, expect.stringContaining("+500 B  node_modules/dep/index.js")]);
  expect(readFileSync(join(folder, "node_modules/size.md"), "utf8")).toMatch(
    /1 of 2 builds too large.*node_modules\/dep/s,
  );
  expect(run("git", "status", "--porcelain")).toBe(before);
});

test("a change that mends a commit passes, whether that was too large or did not build", () => {
  const manifest = (path) => ({ edition: "e", modules: [{ path }], budget: { source: "1 kB" } });
  const { commit, write, size } = repository({
    "sim/tree/CMakeLists.txt": "",
    "sim/tree/Core/Array.cxx": "x".repeat(2000),
    "sim/large/manifest.json": manifest("Core"),
    "sim/broken/manifest.json": manifest("Gone"),
    [`sim/${LIST}`]: { maxGrowth: 0, builds: { large: listed("large"), broken: listed("broken") } },
  });
  commit();
  write("sim/tree/Core/Array.cxx", "x");
  write("sim/broken/manifest.json", manifest("Core"));
  const { status, stdout } = size(`sim/${LIST}`, "--against", "HEAD", "--json");
  expect([status, JSON.parse(stdout).builds]).toMatchObject([
    0,
    [{ changes: [{ growth: -1999 }] }, { notes: [expect.stringContaining("does not build at HEAD")] }],
  ]);
  expect(size(`sim/${LIST}`, "--against", "nowhere")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("is not a commit"),
  });
});

test.each([
  [{ builds: {} }, "holds 0 builds"],
  [{ builds: { a: { edition: "x" } } }, 'Did you mean "editions"?'],
  [{ builds: { a: {} } }, "has nothing to build"],
  [{ builds: { "../a": { editions: "x" } } }, "cannot be the name"],
  [{ builds: { a: { editions: "my\tools" } } }, "forward slashes"],
  [{ builds: { a: { editions: "x", maxSize: "big" } } }, /5:18 {2}"maxSize" is "big"/],
])("a bad list is refused: %j", (list, message) => {
  expect(() => readSizeFile(join(scratch({ [LIST]: list }), LIST))).toThrow(message);
});

test("this repository lists each of its editions, last in a build", () => {
  const last = readSizeFile(join(projectRoot, LIST)).builds.flatMap(({ editions }) => editions.slice(-1));
  expect(last.sort()).toEqual(
    readdirSync(join(projectRoot, "editions"))
      .map((name) => `editions/${name}`)
      .sort(),
  );
});

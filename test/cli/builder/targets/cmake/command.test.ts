import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { catalyze } from "../../../../support/catalyze.ts";
import { contentsOf, project } from "./cmake-tree.ts";

const BUILD = ["-r", "tree", "-i", "Base/", "-o"];

test("a manifest saved on Windows builds the same tree, and a stray key only warns", () => {
  const modules = [{ path: "VTK/Filters", include: [{ class: "Clip" }, { path: "é b.txt" }] }];
  const { folder } = project(
    { Base: { modules } },
    { "tree/VTK/Filters/é b.txt": "", "Base/Testing/a": "a" },
  );
  expect(catalyze([...BUILD, "clean", "-t"], folder)).toMatchObject({ status: 0, stderr: "" });
  const text = `\ufeff{ "edition": "Base", // ours\r\n"modules": [{ "path": "VTK\\\\Filters\\\\", "temp": 1,\r\n"include": [{ "class": "Clip" }, { "path": "é b.txt" },] }] }`;
  writeFileSync(join(folder, "Base/manifest.json"), text, "utf16le");
  const { status, stderr } = catalyze([...BUILD, "windows", "-t"], folder);
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringMatching(/json:2:\d+ .*"temp"/) });
  expect(contentsOf(join(folder, "windows"))).toEqual(contentsOf(join(folder, "clean")));
  expect(readdirSync(join(folder, "clean"))).toEqual(
    expect.arrayContaining(["Testing", "VTK", "cmake.sh", "report.html"]),
  );
});

test("a refused output folder and a failed build change nothing", () => {
  const patch = ["--- a/Core/Array.cxx", "+++ b/Core/Array.cxx", "@@ -1 +1 @@", "-other", "+text"];
  const { folder } = project({
    Base: { modules: [{ path: "Core" }] },
    Bad: { modules: [{ path: "Core", patch }] },
  });
  expect(catalyze([...BUILD, "out"], folder).status).toBe(0);
  const before = contentsOf(folder);
  expect(catalyze([...BUILD, "tree"], folder)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Will not write"),
  });
  expect(catalyze([...BUILD, "out", "-i", "Bad"], folder)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("does not fit"),
  });
  expect(contentsOf(folder)).toEqual(before);
});

test("a budget holds a CMake tree to its bytes", () => {
  const { folder } = project({ Base: { modules: [{ path: "Core" }], budget: { source: "100 B" } } });
  expect(catalyze([...BUILD, "out"], folder)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/budget of "Base" allows 100 B.*Array.cxx +taken with "Core" by Base/s),
  });
});

test("a selected file is never overwritten by the report", () => {
  const { folder } = project({ Base: { modules: [{ path: "." }] } }, { "tree/report.json": "theirs" });
  expect(catalyze([...BUILD, "out"], folder)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("a name that the report needs"),
  });
});

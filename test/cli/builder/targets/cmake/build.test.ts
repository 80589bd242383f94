import { chmodSync, rmSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { project, TREE } from "./cmake-tree.ts";

const core = { name: "core", path: "Core", exclude: [{ path: "Testing" }, { path: "Pick*" }], cswrap: true };
const filters = (...classes: string[]) => ({
  name: "filters",
  path: "VTK/Filters",
  include: classes.map((name) => ({ class: name })),
});
const change = (path: string, from: string, to: string) => [
  `--- a/${path}`,
  `+++ b/${path}`,
  "@@ -1 +1 @@",
  `-${from}`,
  `+${to}`,
];

test("editions take folders, classes and files of their own, and the report weighs them against the tree", async () => {
  const replace = [{ path: "VTK/Filters/CMakeLists.txt" }];
  const { files, report, warnings } = await project(
    {
      Base: { paths: [{ path: "CMakeLists.txt" }], modules: [core] },
      More: { modules: [{ ...filters("Warp", "Clip"), replace }] },
    },
    {
      "More/VTK/Filters/CMakeLists.txt": "some\n",
      "tree/.git/HEAD": "x",
      "tree/old/.catalyze": "",
      "tree/old/a": "a",
    },
  ).build();
  expect(files).toEqual({
    "CMakeLists.txt": TREE["tree/CMakeLists.txt"],
    "Core/Array.cxx": "array\n",
    "Core/Deep/Cell.cxx": "cell\n",
    "VTK/Filters/CMakeLists.txt": "some\n",
    "VTK/Filters/Clip.cxx": "clip\n",
    "VTK/Filters/Clip.h": "clip header\n",
    "VTK/Filters/Warp.cxx": "warp\n",
    "VTK/Filters/Warp.h": "warp header\n",
    "VTK/Filters/More.catalyst.cmake": "list(APPEND Module_SRCS\n  Warp.cxx\n  Clip.cxx\n  )\n",
    "cmake.sh": expect.stringContaining("-DPARAVIEW_GIT_DESCRIBE=v1.2.3"),
  });
  expect(warnings).toEqual([]);
  expect(report.size).toEqual({ source: Object.values(files).join("").length });
  expect(report.full).toEqual({ source: Object.values(TREE).join("").length - "* text\n".length });
  expect(report.files).toContainEqual({
    path: "Core/Array.cxx",
    bytes: 6,
    because: 'taken with "core" by Base',
  });
  expect(report.dropped.map(({ path }) => path).sort()).toEqual([
    "Core/Deep/Testing/test.cxx",
    "Core/Picker.cxx",
    "Gui/Window.cxx",
    "version.txt",
  ]);
});

test("a tree with neither git history nor version.txt builds", async () => {
  const { folder, build } = project({ Base: { modules: [core] } });
  rmSync(join(folder, "tree/version.txt"));
  expect((await build()).files["cmake.sh"]).not.toContain("GIT_DESCRIBE");
});

test("a folder that an earlier edition began is not taken again, and that is said", async () => {
  const { files, warnings } = await project({
    Base: { modules: [core] },
    More: { modules: [{ path: "Core" }] },
  }).build();
  expect(files).not.toHaveProperty(["Core/Picker.cxx"]);
  expect(warnings).toEqual([expect.stringContaining('Nothing is taken from "Core"')]);
});

test("a key for JavaScript trees is not passed over in silence", async () => {
  const { warnings } = await project({ Base: { include: ["Clip"] } }).build();
  expect(warnings).toEqual([expect.stringContaining('"include" means nothing in a CMake tree')]);
});

test("patches build on earlier editions, obey if-edition, and keep a file's encoding and mode", async () => {
  const patches = [
    { path: "never.patch", "if-edition": "Absent" },
    { path: "second.patch", "if-edition": "Base" },
  ];
  const { folder, build } = project(
    {
      Base: { modules: [core, { ...filters("Clip"), patch: change("Filters/Clip.cxx", "clip", "first") }] },
      More: { modules: [{ path: "Core", patches }] },
    },
    {
      "tree/Core/Array.cxx": Buffer.from("array\n// Müller\n", "latin1"),
      "More/second.patch": [
        ...change("VTK/Filters/Clip.cxx", "first", "second"),
        ...change("Core/Array.cxx", "array", "list"),
      ].join("\n"),
    },
  );
  chmodSync(join(folder, "tree/Core/Array.cxx"), 0o755);
  const { files, out, report } = await build();
  expect(files).toMatchObject({ "VTK/Filters/Clip.cxx": "second\n", "Core/Array.cxx": "list\n// Müller\n" });
  expect(statSync(join(out, "Core/Array.cxx")).mode & 0o100).toBe(0o100);
  expect(report.files.map(({ because }) => because)).toContain(
    'listed in "filters" by Base, patched by Base, patched by More',
  );
});

test("each edition's Testing folder comes along on request", async () => {
  const { build } = project(
    { Base: {}, More: {}, Bare: {} },
    { "Base/Testing/Base/a.cxx": "a", "More/Testing/More/b.py": "b" },
  );
  expect(Object.keys((await build(true)).files)).toEqual([
    "Testing/Base/a.cxx",
    "Testing/More/b.py",
    "cmake.sh",
  ]);
  expect(Object.keys((await build(false)).files)).toEqual(["cmake.sh"]);
});

test("a proxy that its file does not define is named in a warning", async () => {
  const xml =
    '<ServerManagerConfiguration><ProxyGroup><Proxy name="Clip"/><Proxy name="Warp"/></ProxyGroup></ServerManagerConfiguration>';
  const asking = (...proxies: string[]) => ({ proxies: [{ path: "f.xml", proxies }] });
  const { files, warnings } = await project(
    { Base: asking("Clip"), More: asking("Wrap") },
    { "tree/f.xml": xml },
  ).build();
  expect(files["f.xml"].match(/name="\w+"/g)).toEqual(['name="Clip"']);
  expect(warnings).toEqual([
    expect.stringMatching(/More.manifest.json:\d+.*"Wrap".\n {2}Did you mean "Warp"/),
  ]);
});

test.each([
  [filters("Clp"), /manifest.json:\d+:\d+ {2}"VTK\/Filters\/Clp.h" is not in .*\n {2}Did you mean "Clip.h"/],
  [{ path: "Core", replace: [{ path: "Core" }] }, /"Core" is a folder/],
  [{ path: "Core", replace: [{ path: "Core/Deep" }] }, /"Core\/Deep" would be both a file and a folder/],
  [{ path: "Core", cswrap: true }, /no "name" to be wrapped under/],
])("a module that cannot be had is refused (%#)", async (module, message) => {
  const { build } = project({ Base: { modules: [module] } }, { "Base/Core/Deep": "" });
  await expect(build()).rejects.toThrow(message);
});

test.each([
  ["tree/Core/leak", "../../secret", { path: "Core" }, "through a symbolic link"],
  ["tree/leak", "..", { path: "leak/secret" }, "through a symbolic link"],
  ["Base/leak", "../secret", { path: "Core", replace: [{ path: "leak" }] }, "through a symbolic link"],
  ["tree/Core/Deep/loop", "..", { path: "Core" }, "leads in a circle"],
])("the link %s is refused", async (link, target, module, message) => {
  const { folder, build } = project({ Base: { modules: [module] } }, { secret: "secret" });
  symlinkSync(target, join(folder, link));
  await expect(build()).rejects.toThrow(message);
});

test("a link that stays in the tree is copied as what it points to", async () => {
  const { folder, build } = project({ Base: { modules: [core] } });
  symlinkSync("../Gui", join(folder, "tree/Core/Linked"));
  expect((await build()).files["Core/Linked/Window.cxx"]).toBe("window\n");
});

test("shuffled entries in another folder give the same bytes", async () => {
  const modules = [
    core,
    { path: "Core/Deep/Testing" },
    { path: "Core/Array.cxx", patch: change("Core/Array.cxx", "array", "list") },
    { ...filters("Clip"), cswrap: true },
  ];
  const cache = ["A", "B", "C"].map((name) => ({ name, type: "BOOL", value: "ON" }));
  const build = async (modules: object[], cache: object[]) => {
    const { files, report } = await project({ Base: { modules, cmake: { cache } } }).build();
    return JSON.stringify({ files, report });
  };
  const expected = await build(modules, cache);
  const shuffled = (list: object[]) => fc.shuffledSubarray(list, { minLength: list.length });
  const same = fc.asyncProperty(shuffled(modules), shuffled(cache), async (modules, cache) => {
    expect(await build(modules, cache)).toBe(expected);
  });
  await fc.assert(same, { seed: 9, numRuns: 5 });
});

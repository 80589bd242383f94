import { execFileSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { configureScript, sourceList } from "../../../../../cli/builder/targets/cmake/generated.ts";
import { scratch } from "../../../../support/scratch.ts";

const place = { file: "manifest.json" };
const edition = (options: object[], modules: object[] = []) => ({
  options: options.map((option) => ({ type: "STRING", place, ...option })),
  modules,
});

/** Runs the script with a cmake that prints its arguments. */
function argumentsOf(script: string) {
  const folder = scratch({ "cmake.sh": script, "my cmake": '#!/bin/sh\nprintf "%s\\0" "$@"\n' });
  chmodSync(join(folder, "my cmake"), 0o755);
  const printed = execFileSync("sh", ["cmake.sh", "--cmake=./my cmake", "my source"], { cwd: folder });
  return printed.toString().split("\0").slice(0, -1);
}

test("cmake.sh passes the wrapped modules, and each option as the last edition set it", () => {
  const editions = [
    edition(
      [{ name: "MPI", value: "ON" }],
      [{ name: "b", cswrap: true }, { name: "c", pythonwrap: true }, { name: "d" }],
    ),
    edition(
      [{ name: "MPI", type: "BOOL", value: false }],
      [
        { name: "a", cswrap: true },
        { name: "b", cswrap: true },
      ],
    ),
  ];
  expect(argumentsOf(configureScript(editions, "v1.0"))).toEqual([
    "--no-warn-unused-cli",
    "-DMPI:BOOL=OFF",
    "-DPARAVIEW_CS_MODULES:STRING=a;b",
    "-DPARAVIEW_GIT_DESCRIBE=v1.0",
    "-DVTK_WRAP_PYTHON_MODULES:STRING=c",
    "my source",
  ]);
});

test("a manifest's text stays text in cmake.sh", () => {
  const marks = fc.string({ unit: fc.constantFrom(..." \t'\"`$()\\;&|<>*~#!é{}a"), maxLength: 12 });
  const values = ["$(echo no)", "`echo no`", "-O2 -g", "", ...fc.sample(marks, { seed: 3, numRuns: 200 })];
  const options = values.map((value, i) => ({ name: `$X ${i}`, value }));
  const passed = argumentsOf(configureScript([edition(options)], "$(echo no)"));
  const expected = options.map(({ name, value }) => `-D${name}:STRING=${value}`);
  expect(passed).toEqual(expect.arrayContaining([...expected, "-DPARAVIEW_GIT_DESCRIBE=$(echo no)"]));
  expect(passed).toHaveLength(options.length + 5);
});

test.each([
  { name: "A=B", value: "" },
  { name: "A", value: "two\nlines" },
])("an option that CMake would misread is refused (%#)", (option) => {
  expect(() => configureScript([edition([option])], undefined)).toThrow("CMake's cache cannot hold");
});

test("a class's name stays text in its list", () => {
  expect(sourceList(['a") message($ENV{HOME};#'])).toContain(String.raw`  "a\") message(\$ENV{HOME}\;#.cxx"`);
});

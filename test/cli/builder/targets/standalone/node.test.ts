import { spawnSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { nodeFiles } from "../../../../../cli/builder/targets/standalone/node.ts";
import { catalyze } from "../../../../support/catalyze.ts";
import { scratch } from "../../../../support/scratch.ts";

/** The least of a 64-bit ELF file that names its libraries, and a symbol of Node's. */
function elf(needed, { runPath = "", isLittle = true } = {}) {
  const names = [...needed, runPath, "_ZN4node5Start"];
  const texts = Buffer.from(`${names.join("\0")}\0`);
  const [segments, dynamic, table, base] = [64, 176, 512, 0x400000];
  const bytes = Buffer.concat([Buffer.alloc(table), texts]);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const wide = (at, value) => view.setBigUint64(at, BigInt(value), isLittle);
  bytes.write(`\x7fELF\x02${isLittle ? "\x01" : "\x02"}`, "latin1");
  wide(32, segments);
  view.setUint16(54, 56, isLittle);
  view.setUint16(56, 2, isLittle);
  const startOf = (at) => names.slice(0, at).reduce((sum, name) => sum + name.length + 1, 0);
  const entries = [
    [5, base + table],
    ...needed.map((_, at) => [1, startOf(at)]),
    [29, startOf(needed.length)],
  ];
  for (const [at, value] of entries.flat().entries()) wide(dynamic + 8 * at, value);
  for (const [at, [type, offset, size]] of [
    [1, 0, bytes.length],
    [2, dynamic, 16 * entries.length],
  ].entries()) {
    view.setUint32(segments + 56 * at, type, isLittle);
    for (const [field, value] of [
      [8, offset],
      [16, base + offset],
      [32, size],
    ])
      wide(segments + 56 * at + field, value);
  }
  return bytes;
}

function filesFor(tree) {
  const warnings = [];
  const files = nodeFiles(
    join(scratch({ LICENSE: "Node.js is licensed so.", ...tree }), "bin/node"),
    ({ reason }) => warnings.push(reason),
  );
  return { names: [...files.keys()], licence: String(files.get("bin/LICENSE-node.txt").content), warnings };
}

test.each([true, false])(
  "a Node of another architecture is taken with its own licence (little-endian: %s)",
  (isLittle) => {
    expect(
      filesFor({ "bin/node": elf(["libc.so.6", "ld-linux-aarch64.so.1", "libstdc++.so.6"], { isLittle }) }),
    ).toEqual({
      names: ["bin/catalyze-node", "bin/LICENSE-node.txt"],
      licence: "Node.js is licensed so.",
      warnings: [],
    });
  },
);

test("the libraries that it finds beside itself go along, and those that they need", () => {
  const { names, warnings } = filesFor({
    "bin/node": elf(["libnode.so.127", "libc.so.6"], { runPath: "/nowhere:$ORIGIN/../lib" }),
    "lib/libnode.so.127": elf(["libuv.so.1"]),
    "lib/libuv.so.1": elf(["libnode.so.127"]),
    "lib/libother.so": elf([]),
  });
  expect(names.slice(2)).toEqual(["lib/libnode.so.127", "lib/libuv.so.1"]);
  expect(warnings).toEqual([expect.stringContaining("without licences of their own")]);
});

test.each([
  [
    "needs libraries of its system",
    elf(["libnode.so.108"]),
    'cannot run on a machine that lacks "libnode.so.108"',
  ],
  ["is a shim", "#!/bin/sh\nexec node", "This is a script that starts Node"],
  ["is another program", "\x7fELF and so on", "This is not Node."],
  ["is cut short", elf(["libc.so.6"]).subarray(0, -1), "damaged or cut short"],
])("a file that %s is refused", (_, program, message) => {
  expect(() => filesFor({ "bin/node": program })).toThrow(message);
});

test("a standalone build runs with no PATH once it is moved, and its report states Node apart", () => {
  const folder = scratch({
    "simulation.mjs": 'import { Processor } from "./moved/index.mjs"; console.log(typeof Processor);',
  });
  const { status, stdout } = catalyze("-i base -o out --standalone".split(" "), folder);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/node +[\d.]+ MB beside the bundle/)]);
  cpSync(join(folder, "out"), join(folder, "moved"), { recursive: true });
  const ran = spawnSync("moved/bin/catalyze-node", ["simulation.mjs"], {
    cwd: folder,
    env: { PATH: "" },
    encoding: "utf8",
    timeout: 30_000,
  });
  expect(ran.stdout).toBe("function\n");
  const { size, beside } = JSON.parse(readFileSync(join(folder, "out/report.json"), "utf8"));
  expect(size.minified).toBe(readFileSync(join(folder, "out/index.mjs")).length);
  expect(beside.node).toBeGreaterThan(10_000_000);
});

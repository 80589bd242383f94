import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { transform } from "esbuild";
import { expect, test } from "vitest";
import { tighten } from "../../../../cli/targets/bundle/tighten/tighten.ts";
import * as source from "../../../../core/index.ts";
import { everyFilter, FIELDS } from "../../../support/every-filter.ts";
import { VOLUMES, withFields } from "../../../support/grids.ts";
import { scratch } from "../../../support/scratch.ts";
import { buildWith, slim } from "../../../support/slim.ts";

const minified = async (code) => (await transform(code, { minify: true, format: "esm" })).code;
const often = (code) => Array(6).fill(code).join(",");

async function resultOf(code) {
  const script = await transform(code, { format: "iife", globalName: "exported" });
  return runInNewContext(`${script.code}; Promise.resolve(exported.result).then(JSON.stringify)`);
}

test.each([
  ["a call before the declaration", "export const result = f(2); function f(x) { return x + 1 }"],
  ["arguments", "function f() { return arguments.length } export const result = f(1, 2)"],
  ["new", "function F() { return { a: 1 } } export const result = new F()"],
  [
    "new through another name",
    "function F() { return {} } const all = [F]; export const result = new all[0]()",
  ],
  ["new.target", "function f() { return !new.target } export const result = f()"],
  ["a prototype", "function F() {} export const result = typeof F.prototype"],
  ["a generator", "function* f() { yield 1 } export const result = [...f()]"],
  ["async", "async function f() { return await 3 } export const result = f()"],
  ["an assigned function", "function f() { return 1 } f = () => 2; export const result = f()"],
  ["eval", "function f() { return 1 } eval('f = () => 2'); export const result = f()"],
  ["a shorthand", `export const result = [${often("Object.keys({ Float64Array })")}]`],
  ["a patched built-in", `Math.floor = () => 7; export const result = [${often("Math.floor(Date.now())")}]`],
  ["a text that is also a key", `export const result = [${often('{ "some key": "some key" }')}]`],
  [
    "keys of every kind",
    `function f(x) { const { first, someLongKey, ...rest } = x; x.someLongKey++; delete rest.someLongKey;
      return [someLongKey, rest, x?.someLongKey, first?.someLongKey, 1.5.someLongKey, { someLongKey() {} }.someLongKey.name] }
    export const result = [${often("f({ someLongKey: 1, other: 2 })")}]`,
  ],
  ["__proto__", `export const result = [${often("({ __proto__: { a: 1 } }).a")}]`],
  [
    "texts after keywords",
    `function f(x) { switch (x) { case "long text": return "long text" in {} } } export const result = [${often('f("long text")')}]`,
  ],
  [
    "a function that is run from its source",
    `function f(x) { return [${often("Math.floor(x)")}] } export const result = Function("return " + f)()(1.5)`,
  ],
  [
    "a function with an inner declaration and a class, run from its source",
    `const f = (x) => { function g(y) { return y.someLongKey } class C { m() { return [g(x), ${often("x.someLongKey")}] } }
      return [new C().m(), new C().m(), g(x)] };
    export const result = Function("return " + f)()({ someLongKey: 1 })`,
  ],
  [
    "an inner function that is run from its source",
    `function f() { return String((x) => [${often("Math.floor(x)")}]) } export const result = Function("return " + f())()(1.5)`,
  ],
])("the second pass keeps the meaning of %s", async (_, source) => {
  const code = await minified(source);
  expect(await resultOf(tighten(code))).toBe(await resultOf(code));
});

test("the second pass writes arrows, each repeated built-in and text once, and one import for a module", async () => {
  const code = await minified(`import { join } from "node:path"; import { dirname } from "node:path";
    function f(x) { return [${often('Math.floor(x), "a long text"')}, join, dirname] }
    export const result = f(1)`);
  const tight = await minified(tighten(code));
  const counts = ["function", "Math.floor", "a long text", "node:path"].map(
    (word) => tight.split(word).length - 1,
  );
  expect(counts).toEqual([0, 1, 1, 1]);
});

test.each(["x.someLongKey()", "x.first.someLongKey", "(({ someLongKey: y }) => y)(x.first)"])(
  "the error of %s still names the key",
  async (fault) => {
    const code = await minified(`function f(x) { return ${fault} }
      export const result = [${often("{ someLongKey: 1 }")}, f({})]`);
    await expect(resultOf(tighten(code))).rejects.toThrow("someLongKey");
  },
);

test("another tree gets no second pass", async () => {
  const tree = {
    "index.js": 'export { g } from "./g.js";',
    "g.js": "function f(x) { return x + 1 }\nexport const g = (x) => f(f(x));",
  };
  expect((await slim(tree, { include: ["g"] })).read("index.mjs")).toMatch(/^function /);
});

test("a user's filter may construct with a function, read arguments, and run a function from its source", async () => {
  const own = scratch({
    "manifest.json": {
      edition: "own",
      modules: [{ path: "filters/own", replace: [{ path: "filters/own/stamp.js" }] }],
    },
    "filters/own/stamp.js": `import { dataArray, defineFilter, withPointData } from "catalyze/algorithm";
      function Box(value) { this.connectivity = value; }
      function count() { return arguments.length; }
      function remote(x) { return new Float64Array([Math.max(x, 1), Math.min(x, 1)]); }
      export const Stamp = defineFilter({ name: "Stamp", memory: "attributes", properties: {},
        execute(input) {
          const values = Function("return " + remote)()(new Box(count(0, 0, 0))["connectivity"]);
          return withPointData(input, dataArray("stamp", values));
        } });`,
    "pipeline.json": {
      nodes: {
        stamp: { type: "Stamp", input: "input" },
        save: { type: "XMLWriter", input: "stamp", fileName: "stamp", dataMode: "Ascii" },
      },
    },
  });
  const file = join(own, "pipeline.json");
  const { out, load, read } = await buildWith({ edition: ["base", own], pipeline: [file] });
  const { Processor, image } = await load();
  const processor = new Processor({ outputDirectory: out, strict: true });
  processor.addPipeline(file);
  processor.process({ step: 0 }, () => image({ dimensions: [2, 1, 1] }));
  expect(read("stamp.vti")).toMatch(/Name="stamp"[^>]*>\s*3 1\s*</);
  expect(read("index.mjs").match(/from"node:path"/g)).toHaveLength(1);
});

/** What each filter of a runtime makes of a grid, or its error. */
function resultsOf(runtime, grid) {
  const results = {};
  const processor = new runtime.Processor({ onWarning() {} });
  const declarations = Object.values(runtime).flatMap((value) => value.declaration ?? []);
  processor.addPipeline({
    coProcess(_, context) {
      for (const [name, node] of everyFilter(declarations)) {
        try {
          results[name] = structuredClone(context.data(node));
        } catch (error) {
          results[name] = error.message;
        }
      }
    },
  });
  processor.process({ step: 0 }, () => grid);
  return results;
}

test("after the second pass every filter gives what its source does", async () => {
  const runtime = await (await buildWith({ edition: ["base", "extras"] })).load();
  const solids = [VOLUMES.image, VOLUMES.hexahedra].map((make) => withFields(make(2), FIELDS));
  for (const grid of [...solids, resultsOf(source, solids[0]).ExtractSurface]) {
    const expected = resultsOf(source, grid);
    expect(Object.values(expected).filter(({ kind }) => kind).length).toBeGreaterThan(40);
    expect(resultsOf(runtime, grid)).toEqual(expected);
  }
});

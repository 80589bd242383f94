import { join } from "node:path";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { expect, test } from "vitest";
import { buildWith, project, slim } from "../../../support/slim.ts";

/** What the files note as they load. */
async function traced(load) {
  globalThis.trace = [];
  return { module: await load(), trace: globalThis.trace };
}

const noting = (name) => `trace.push("${name}");\n`;

test("files that work by their effects run in their original order, whatever package.json says", async () => {
  const { load } = await slim(
    {
      "package.json": { name: "effects", sideEffects: false },
      "early.js": noting("early"),
      "late.js": noting("late"),
      "patch.js": noting("patch"),
      "loose.js": noting("loose"),
      "unused.js": `${noting("unused")}export const unused = 1;`,
      "dropped.js": `import "./early.js";\nimport "./patch.js";\n${noting("dropped")}export const dropped = 1;`,
      "kept.js":
        'import "./late.js";\nimport "./early.js";\nimport { unused } from "./unused.js";\nexport const kept = 1;',
      "inner.js": `export * from "./dropped.js";\nexport * from "./kept.js";\n${noting("inner")}`,
      "index.js": 'export * from "./inner.js";',
    },
    { include: ["kept"], paths: [{ path: "patch.js" }, { path: "loose.js" }] },
  );
  expect((await traced(load)).trace).toEqual(["early", "patch", "late", "unused", "inner", "loose"]);
});

test("a circle is entered where the whole tree entered it", async () => {
  const { load } = await slim(
    {
      "base.js":
        'import { Derived } from "./derived.js";\nexport class Base { static make = () => new Derived(); }',
      "derived.js": 'import { Base } from "./base.js";\nexport class Derived extends Base {}',
      "index.js": 'export * from "./derived.js";\nexport * from "./base.js";',
    },
    { include: ["Base"] },
  );
  const { Base } = await load();
  expect(Base.make()).toBeInstanceOf(Base);
});

const COUNT = 8;
const numbers = Array.from({ length: COUNT }, (_, number) => number);
const STYLES = {
  named: (group) => group.map((n) => `export { f${n} } from "./f${n}.mjs";`),
  star: (group) => group.map((n) => `export * from "./f${n}.mjs";`),
  listed: (group) => [
    ...group.map((n) => `import { f${n} as x${n} } from "./f${n}.mjs";`),
    `export { ${group.map((n) => `x${n} as f${n}`)} };`,
  ],
};

const trees = fc.record({
  order: fc.shuffledSubarray(numbers, { minLength: COUNT }),
  styles: fc.array(fc.constantFrom(...Object.keys(STYLES)), { minLength: 3, maxLength: 3 }),
  // Each file imports a few others, directly or through the entry, in circles too.
  imports: fc.array(fc.uniqueArray(fc.nat(COUNT - 1), { maxLength: 2 }), {
    minLength: COUNT,
    maxLength: COUNT,
  }),
  throughEntry: fc.subarray(numbers),
  chosen: fc.subarray(numbers, { maxLength: 3 }),
});

test("any selection keeps just what it imports, in the order in which Node runs the whole tree", async () => {
  async function holds({ order, styles, imports, throughEntry, chosen }) {
    const tree = {
      "package.json": { name: "random", sideEffects: false },
      "index.mjs": styles.map((_, at) => `export * from "./group${at}.mjs";`).join("\n"),
    };
    for (const [at, style] of styles.entries())
      tree[`group${at}.mjs`] = STYLES[style](order.slice(at * 3, at * 3 + 3)).join("\n");
    for (const n of numbers) {
      const others = imports[n].filter((other) => other !== n);
      const lines = others.map(
        (other) => `import { f${other} } from "./${throughEntry.includes(n) ? "index" : `f${other}`}.mjs";\n`,
      );
      tree[`f${n}.mjs`] =
        `${lines.join("")}${noting(n)}export const f${n} = () => [${n}, ${others.map((other) => `typeof f${other}`)}];`;
    }
    const needed = new Set(chosen);
    for (const n of needed) for (const other of imports[n]) needed.add(other);

    const flags = project(tree, { include: chosen.map((n) => `f${n}`) });
    const whole = await traced(() => import(pathToFileURL(join(flags.repo, "index.mjs")).href));
    const part = await traced((await buildWith(flags)).load);
    expect(whole.trace).toHaveLength(COUNT);
    expect(part.trace).toEqual(whole.trace.filter((n) => needed.has(Number(n))));
    for (const n of chosen) expect(part.module[`f${n}`]()).toEqual(whole.module[`f${n}`]());
  }
  await fc.assert(fc.asyncProperty(trees, holds), { seed: 3, numRuns: Number(process.env.RUNS ?? 20) });
});

test("a dropped file that adds to kept code is named, until a manifest decides on it", async () => {
  const tree = {
    "index.js": 'export * from "./color.js";\nexport * from "./hex.js";\nexport * from "./own.js";',
    "color.js": "export class Color {}",
    "hex.js":
      'import { Color } from "./color.js";\nColor.prototype.hex = () => "#fff";\nexport const hex = 1;',
    "own.js":
      'import { Color } from "./color.js";\nexport class Own extends Color {}\nOwn.prototype.is = true;',
  };
  const include = ["Color"];
  expect((await slim(tree, { include })).warnings).toEqual([
    expect.stringContaining('left out, but add to code that stays: "hex.js".'),
  ]);
  const without = await slim(tree, {
    include,
    modules: [{ path: ".", include: [], exclude: [{ path: "hex.js" }] }],
  });
  const selected = await slim(tree, { include, modules: [{ path: "hex.js" }] });
  expect([without.warnings, selected.warnings, new (await selected.load()).Color().hex()]).toEqual([
    [],
    [],
    "#fff",
  ]);
});

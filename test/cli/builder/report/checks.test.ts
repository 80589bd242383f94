import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { judge, readLimits } from "../../../../cli/builder/report/checks.ts";
import { formatJson } from "../../../../cli/builder/report/json.ts";
import { formatMarkdown } from "../../../../cli/builder/report/markdown.ts";
import { formatFailure, formatSummary } from "../../../../cli/builder/report/summary.ts";
import { formatBytes } from "../../../../cli/wording/units.ts";
import { scratch } from "../../../support/scratch.ts";
import { earlier, report } from "./sample.ts";

const verdictOf = (flags: object, editions: object[] = []) => judge(report, readLimits(flags, editions));
const saved = (baseline: unknown) => join(scratch({ "old.json": baseline }), "old.json");

test.each([
  ["60000", "minified", 60_000],
  ["60kB", "minified", 60_000],
  [" 60 KiB ", "minified", 61_440],
  ["1.005 kB", "minified", 1005],
  ["1.5MiB", "minified", 1_572_864],
  ["25%", "minified", 10_000],
  ["gzip:25 %", "gzip", 2500],
  ["gzip=3kB", "gzip", 3000],
])("--max-size %s", (text, measure, limit) => {
  expect(verdictOf({ maxSize: [text] }).checks).toMatchObject([{ measure, limit }]);
});

test.each([
  "",
  "big",
  "60k",
  "-1",
  "1,5 kB",
  "0.25",
  "1e3",
  "60 kB please",
  "brotli:1",
  "NaN",
  "1 constructor",
])("--max-size %j is bad input", (text) =>
  expect(() => verdictOf({ maxSize: [text] })).toThrow("which is not a size"),
);

test("a size at its limit passes, and one byte more does not", () => {
  const { checks, passed } = verdictOf({ maxSize: ["10000", "9999"] });
  expect([...checks.map((check) => check.passed), passed]).toEqual([true, false, false]);
});

test("only the last edition's budget binds, but every budget must be readable", () => {
  const place = { file: "manifest.json", line: 4 };
  const edition = (limit: string) => ({ name: "e", budgets: [{ measure: "gzip", limit, place }] });
  expect(verdictOf({}, [edition("1 B"), edition("50%")]).checks).toMatchObject([
    { limit: 5000, passed: true },
  ]);
  expect(() => verdictOf({}, [edition("lots"), edition("50%")])).toThrow(
    'manifest.json:4  The budget of "e" is "lots"',
  );
});

test.each([
  [undefined, 4000, false],
  [["6 kB"], 10_000, true],
  [["149%"], 9960, false],
  [["gzip:100%"], 4000, true],
])("--max-growth %j counts from the baseline", (maxGrowth, limit, passed) => {
  expect(verdictOf({ baseline: saved(earlier), maxGrowth }).checks).toMatchObject([{ limit, passed }]);
});

test.each([
  ["", "The text ends too early"],
  [{}, "it has no sizes"],
  [{ ...earlier, size: { minified: null } }, '"minified" is not a number of bytes'],
  [{ ...earlier, size: { source: 1 } }, "This baseline has no minified size"],
  [{ ...earlier, files: [{ path: "a" }] }, 'lacks its "path" or its "bytes"'],
  [{ ...earlier, format: 2 }, "This report has format 2"],
])("a baseline that cannot be compared is bad input (%#)", (baseline, message) => {
  expect(() => verdictOf({ baseline: saved(baseline) })).toThrow(message);
});

test.each([
  [{ baseline: "absent.json" }, "there is no such file"],
  [{ maxGrowth: ["1%"] }, "nothing to compare with"],
  [{ maxSize: ["source:1MB"] }, "This build has no source size"],
])("a check with nothing to measure is bad input (%#)", (flags, message) => {
  expect(() => verdictOf(flags)).toThrow(message);
});

test("a failure names what grew and why it is in", () => {
  expect(formatFailure(verdictOf({ baseline: saved(earlier), maxGrowth: ["10%"] })).split("\n")).toEqual([
    "--max-growth allows 4.40 kB (the baseline + 10%), and the minified size is 10.0 kB: 5.60 kB over.",
    "  Changed since the baseline:",
    "    +6.00 kB  kernels/table.ts  new, imported by kernels/cut.ts, for filters/clip.ts, which is named by custom",
    "      +500 B  kernels/cut.ts    imported by filters/clip.ts, which is named by custom",
    "      -500 B  kernels/old.ts    no longer in",
  ]);
});

test("the Markdown table has the sizes, the growth and each check", () => {
  const markdown = formatMarkdown(verdictOf({ baseline: saved(earlier), maxSize: ["gzip:5kB"] }));
  expect(markdown).toContain("| minified | 10.0 kB | 40.0 kB | 25.0% | +6.00 kB |");
  expect(markdown).toContain("| gzip at most 5.00 kB | ✅ passed, 1.00 kB to spare |");
  expect(markdown).toContain("| minified at most 4.00 kB (the baseline) | ❌ **failed**, 6.00 kB over |");
});

test("a file's name stays text in Markdown", () => {
  const files = [{ path: "a|`b`\n<img> @c", bytes: 1, because: "*x*" }];
  const markdown = formatMarkdown(judge({ ...report, files }, readLimits({}, [])));
  expect(markdown).toContain("| `` a\\|`b` <img> @c `` | 1 B | `*x*` |");
});

test("report.json has a line for each file, whatever the file is called", () => {
  const path = fc.string({ unit: fc.constantFrom("},{", '"', "}]", "[{", "path", "\n", "\\") });
  const kept = fc.property(fc.array(fc.record({ path, because: path }), { minLength: 1 }), (files) => {
    const text = formatJson({ files });
    expect(JSON.parse(text)).toEqual({ files });
    expect(text.trim().split("\n")).toHaveLength(files.length + 4);
  });
  fc.assert(kept, { seed: 2 });
});

test("sizes round to three figures", () => {
  const shown = [0, 999, 1000, 9996, 99_960, 999_500, -1500].map(formatBytes);
  expect(shown).toEqual(["0 B", "999 B", "1.00 kB", "10.0 kB", "100 kB", "1.00 MB", "-1.50 kB"]);
});

test.each([
  [{ editions: ["base", "big"] }, "objections", 'is of "base + big", and this build of "base + custom"'],
  [{ build: { tree: "other" } }, "objections", 'from the tree "other"'],
  [{ build: { platform: "browser" } }, "objections", "is for browser"],
  [{ editions: ["base", "custom", "more"] }, "notes", 'is of "base + custom + more"'],
  [{ build: { external: ["big"] } }, "notes", 'has "big" as "external", and this build none'],
  [
    { build: undefined, files: [{ path: "x.js", bytes: 1 }], dropped: [] },
    "notes",
    "may be from another tree",
  ],
])("a baseline that differs in %j is among the %s", (change, kind, text) => {
  const own = { ...report, build: { tree: "t", platform: "node", external: [] } };
  const verdict = judge(own, readLimits({ baseline: saved({ ...own, ...change }) }, []));
  expect([verdict[kind], verdict.passed]).toEqual([[expect.stringContaining(text)], kind === "notes"]);
});

test("a report from before source maps is a baseline of the same build, though its files have moved", () => {
  const link = "//# sourceMappingURL=index.mjs.map\n".length;
  const files = report.files.map(({ path, bytes }) => ({ path: `old/${path}`, bytes }));
  const verdict = verdictOf({ baseline: saved({ ...report, size: { minified: 10_000 - link }, files }) });
  expect(verdict).toMatchObject({ passed: true, checks: [{ limit: 10_000 }], notes: [], changes: [] });
});

test("changes of a few bytes are summed up beside a great one, and listed when they are all there is", () => {
  const since = (...growths) => {
    const files = report.files.map((file, at) => ({ ...file, bytes: file.bytes - growths[at] }));
    const { changes, minorChanges } = verdictOf({ baseline: saved({ ...report, files }) });
    return [changes.map(({ growth }) => growth), minorChanges];
  };
  expect(since(3, -1, 2000)).toEqual([[2000], { files: 2, growth: 2 }]);
  expect(since(3, 0, 0)).toEqual([[3], { files: 0, growth: 0 }]);
});

test("a pipeline lifts the budget, and the summary says so", () => {
  const editions = [{ name: "e", budgets: [{ measure: "gzip", limit: 1 }] }];
  const verdict = judge(report, readLimits({}, editions, ["p.json"]));
  expect(verdict.passed).toBe(true);
  expect(formatSummary(verdict)).toContain('The budget of "e" is not checked');
});

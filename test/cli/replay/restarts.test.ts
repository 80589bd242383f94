import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { openSeries } from "../../../cli/replay/series.ts";
import { fileWarnings } from "../../../cli/replay/warnings.ts";
import { leavesOf } from "../../../core/data/composite.ts";
import { scratch } from "../../support/scratch.ts";
import { pvd } from "./dumps.ts";

/** A strip of unit squares from x = `from` to `to`, whose cell array holds `value`. */
const strip = (from, to, value, name = "p") =>
  `# vtk DataFile Version 3.0\n\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS ${to - from + 1} 2 1\nORIGIN ${from} 0 0\n` +
  `CELL_DATA ${to - from}\nSCALARS ${name} double\n${`${value} `.repeat(to - from)}\n`;

/** Each time with the sum of its cell arrays, and the warnings. */
function replayed(files, name = "run.pvd") {
  const warnings = [];
  const frames = openSeries(
    [join(scratch(files), name)],
    fileWarnings((message) => warnings.push(message)),
  );
  const sumOf = (data) =>
    leavesOf(data).reduce((sum, leaf) => leaf.cellData[0].buffers[0].reduce((a, b) => a + b, sum), 0);
  return { sums: frames.map(({ time, read }) => `${time}:${sumOf(read())}`).join(" "), warnings };
}

test("whichever way a restart divides, numbers and lists a time again, the later run alone counts", () => {
  const run = fc.record({ parts: fc.constantFrom(1, 2, 3, 4), reusesNames: fc.boolean() });
  const restarts = (first, second, from, isNumbered) => {
    const [files, entries] = [{}, []];
    function write({ parts }, prefix, times, value) {
      for (const time of times) {
        for (let part = 0; part < parts; part++) {
          const name = `${prefix}_${time}_${part}.vtk`;
          files[name] = strip((12 * part) / parts, (12 * (part + 1)) / parts, value);
          entries.push([time, name, isNumbered ? `part="${part}"` : ""]);
        }
      }
    }
    write(first, "a", [0, 1, 2], 1);
    write(second, second.reusesNames ? "a" : "b", [0, 1, 2, 3].slice(from), 10);
    const { sums, warnings } = replayed({ ...files, "run.pvd": pvd(...entries) });
    const right = [0, 1, 2, 3].map((time) => `${time}:${time < from ? 12 : 120}`).join(" ");
    // With no numbers and no step back, nothing says where the new run's entries begin.
    const isUnmarked = !isNumbered && from === 2 && first.parts !== second.parts && !second.reusesNames;
    if (isUnmarked && sums !== right) expect(warnings.join()).toMatch(/sums hold both/);
    else expect(sums).toBe(right);
    if (from === 3) expect(warnings).toEqual([]);
    else if (!second.reusesNames) expect(warnings).not.toEqual([]);
  };
  fc.assert(fc.property(run, run, fc.nat(3), fc.boolean(), restarts), { seed: 4, numRuns: 120 });
});

const halves = { l0: strip(0, 2, 1), r0: strip(2, 4, 1), l1: strip(0, 2, 2), r1: strip(2, 4, 2) };

test("parts that lie side by side all count, however they are listed", () => {
  const byTime = pvd([0, "l0"], [0, "r0"], [1, "l1"], [1, "r1"]);
  const part = (number) => `part="${number}"`;
  const byPart = pvd([0, "l0", part(0)], [1, "l1", part(0)], [0, "r0", part(1)], [1, "r1", part(1)]);
  const fixed = pvd([0, "l0", part(0)], [0, "r0", part(1)], [1, "l1", part(0)], [1, "r0", part(1)]);
  expect([byTime, byPart, fixed].map((list) => replayed({ ...halves, "run.pvd": list }))).toEqual(
    ["0:4 1:8", "0:4 1:8", "0:4 1:6"].map((sums) => ({ sums, warnings: [] })),
  );
  const unnumbered = pvd([0, "l0"], [1, "l1"], [0, "r0"], [1, "r1"]);
  expect(replayed({ ...halves, "run.pvd": unnumbered }).sums).toBe("0:4 1:8");
});

test("files in one place both count if they are named apart or hold other arrays, and the second kind is told", () => {
  const files = { ...halves, q: strip(0, 2, 5, "q") };
  const named = replayed({ ...files, "run.pvd": pvd([0, "l0", 'name="oil"'], [0, "l1", 'name="water"']) });
  expect(named).toEqual({ sums: "0:6", warnings: [] });
  const fields = replayed({ ...files, "run.pvd": pvd([0, "l0"], [0, "q"]) });
  expect(fields).toEqual({
    sums: "0:12",
    warnings: [expect.stringMatching(/lie in the same place. Both count/)],
  });
});

test("an entry whose file a restart has overwritten or removed no longer counts", () => {
  const overwritten = pvd([0, "l0"], [1, "l1"], [2, "r0"], [0.5, "l1"]);
  const { sums, warnings } = replayed({ ...halves, "run.pvd": overwritten });
  expect(sums).toBe("0:2 0.5:4 2:2");
  expect(warnings.join()).toMatch(/goes back here, from 2 to 0.5.*"l1" is listed for the times 1 and 0.5/s);
  const removed = replayed({ ...halves, "run.pvd": pvd([0, "gone"], [1, "l1"], [0, "l0"]) });
  expect(removed.sums).toBe("0:2 1:4");
  const renumbered = replayed({ ...halves, "run.pvd": pvd([0, "l0"], [1, "l1"], [2, "l0"]) });
  expect(renumbered.warnings.join()).toMatch(/"l0" is listed for the times 0 and 2/);
});

test("entries count after the closing tags, in a second document, and up to where the file was cut", () => {
  const [first, second] = [pvd([0, "l0"]), pvd([1, "l1"])];
  const entry = second.match(/<DataSet.*?>/)[0];
  const read = (text) => replayed({ ...halves, "run.pvd": text });
  expect(read(`${first}\n<?xml version="1.0"?>\n${second}`)).toEqual({ sums: "0:2 1:4", warnings: [] });
  expect(read(`${first}\n${entry}\n</Collection></VTKFile>`)).toEqual({ sums: "0:2 1:4", warnings: [] });
  const open = first.replace(/<\/Collection.*/, "") + entry;
  for (const text of [open, `${open}<DataSet timestep="2" fi`, `${open}</Collection></VTK`])
    expect(read(text)).toEqual({ sums: "0:2 1:4", warnings: [expect.stringContaining("has no end")] });
  expect(() => read(`${open}<DataSet timestep="2 file="l0"/>${entry}`)).toThrow(/run\.pvd:1 /);
});

test("a .series that lists a time again gives the later file", () => {
  const files = ["l0", "r0", "l1"].map((name, at) => ({ name, time: Math.min(at, 1) }));
  expect(replayed({ ...halves, "run.series": { files } }, "run.series")).toEqual({
    sums: "0:2 1:4",
    warnings: [expect.stringContaining("The time 1 is listed again")],
  });
});

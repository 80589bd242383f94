import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseXml } from "@rgrove/parse-xml";
import { expect, test } from "vitest";
import { heap } from "../../../core/data/memory.ts";
import { BarChartView, image, LineChartView, Screenshot, table } from "../../../core/index.ts";
import { singleProcess } from "../../../core/parallel/communicator.ts";
import { plottedHistory, record } from "../../../core/rendering/charts/history.ts";
import { runSteps, save } from "../../support/pictures.ts";

const tableOf = (columns) =>
  table(
    Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, Float64Array.from(values)])),
  );
const descendants = (element) => (element.children ?? []).flatMap((child) => [child, ...descendants(child)]);

/** Reads a chart as a person would: marks are measured against the labels of its axes. */
function readChart(file) {
  const elements = descendants(parseXml(readFileSync(file, "utf8")));
  const texts = elements.filter(({ name }) => name === "text");
  function axis(anchor, place, of = (value) => value, back = of) {
    const ticks = texts
      .filter(({ attributes, text }) => attributes["text-anchor"] === anchor && /^[−\d]/.test(text))
      .map(({ attributes, text }) => [place(attributes), of(Number(text.replaceAll("−", "-")))]);
    const [[from, low], [to, high]] = [ticks[0], ticks.at(-1)];
    return (at) => Number(back(low + ((at - from) / (to - from)) * (high - low)).toFixed(1)) + 0;
  }
  const marks = (name, key, color, ...log) => {
    const [x, y] = [
      axis("middle", ({ x }) => Number(x)),
      axis("end", (a) => a.y - 0.3635 * a["font-size"], ...log),
    ];
    return elements
      .filter((element) => element.name === name && element.attributes[key] === color)
      .map(({ attributes }) =>
        attributes.points.split(" ").map((value, at) => (at % 2 ? y : x)(Number(value))),
      );
  };
  return {
    texts: texts.map(({ text }) => text),
    curves: (...log) => marks("polyline", "stroke", "#0072b2", ...log),
    areas: () => marks("polygon", "fill", "#0072b2"),
  };
}

const chartOf = (view, inputs) => readChart(save(view, inputs, { fileName: "chart.svg" }));

test("a curve passes through its values, and NaN leaves a gap", () => {
  const data = tableOf({ t: [0, 1, 2, 3, 5], y: [2, -1, Number.NaN, 4, 3] });
  expect(chartOf(LineChartView(["input"], { xArrayName: "t" }), data).curves()).toEqual([
    [0, 2, 1, -1],
    [3, 4, 5, 3],
  ]);
});

test("a logarithmic axis leaves out what is not above zero", () => {
  const chart = chartOf(
    LineChartView(["input"], { leftAxisLogScale: true }),
    tableOf({ y: [1, 30, 0, 2, 5] }),
  );
  expect(chart.curves(Math.log, Math.exp)).toEqual([
    [0, 1, 1, 30],
    [3, 2, 4, 5],
  ]);
});

test("bars stand on zero at their values", () => {
  const bars = chartOf(
    BarChartView(["input"]),
    tableOf({ bin_extents: [1, 3, 5], bin_values: [4, -2, 7] }),
  ).areas();
  expect(bars.map(([left, top, right, , , base]) => [Math.round((left + right) / 2), top, base])).toEqual([
    [1, 4, 0],
    [3, -2, 0],
    [5, 7, 0],
  ]);
});

test("series of one name from two inputs are told apart, and a user's text stays text", () => {
  const name = '</text><script>&"';
  const inputs = { a: tableOf({ [name]: [1, 2] }), b: tableOf({ [name]: [2, 1] }) };
  const { texts } = chartOf(LineChartView(["a", "b"], { chartTitle: "bell\u0007 <b>" }), inputs);
  expect(texts).toEqual(expect.arrayContaining([`${name} (a)`, `${name} (b)`, name, "bell  <b>"]));
});

test("over time, the curve is the mean and the band spans the values; a step that comes again replaces those after it", () => {
  const writer = Screenshot(LineChartView(["input"], { overTime: true }), { fileName: "history.svg" });
  const gridAt = (step) =>
    image({ dimensions: [3, 1, 1], pointData: { p: Float32Array.of(0, step, 2 * step) } });
  const chart = readChart(join(runSteps(writer, gridAt, [0, 2, 4, 6, 3]), "history.svg"));
  expect(chart.curves()).toEqual([[0, 0, 1, 2, 1.5, 3]]);
  expect(chart.areas()).toEqual([[0, 0, 1, 4, 1.5, 6, 1.5, 0, 1, 0, 0, 0]]);
});

test("a long history stays small, and keeps its mean and its one spike", () => {
  const history = { tracks: [] };
  for (let step = 0; step < 9000; step++) {
    const context = { ...heap, communicator: singleProcess, step, time: step };
    record(history, [tableOf({ p: [step === 77 ? 50 : 1] })], undefined, context);
  }
  const { series } = plottedHistory(history);
  expect(series[0].xs.length).toBeLessThan(4097);
  expect([Math.max(...series[0].envelope[1]), series[0].ys.at(-1)]).toEqual([50, 1]);
});

test("empty and constant data give a chart, and an unknown series an error", () => {
  expect(chartOf(BarChartView(["input"], { seriesVisibility: ["y"] }), tableOf({})).texts).toContain("Index");
  expect(chartOf(LineChartView(["input"]), tableOf({ y: [3, 3] })).curves()).toEqual([[0, 3, 1, 3]]);
  expect(() =>
    chartOf(LineChartView(["input"], { seriesVisibility: ["heet"] }), tableOf({ heat: [1] })),
  ).toThrow(/Did you mean "heat"/);
});

test("a history runs along its time with a curve for each probe, and a profile along its distance", () => {
  const historyOf = (p) => ({ ...tableOf({ TimeStep: [10, 20], Time: [1, 2], p }), isHistory: true });
  const blocks = [
    { name: "near", data: historyOf([5, 6]) },
    { name: "wake", data: historyOf([7, 8]) },
  ];
  const history = chartOf(LineChartView(["input"]), { kind: "multiblock", blocks, fieldData: [] });
  expect(history.curves()[0]).toEqual([1, 5, 2, 6]);
  expect(history.texts.filter((text) => /^[a-z]/i.test(text)).sort()).toEqual([
    "Time",
    "p",
    "p (near)",
    "p (wake)",
  ]);
  const profile = chartOf(LineChartView(["input"]), tableOf({ Distance: [2, 4], u: [5, 6] }));
  expect(profile.curves()).toEqual([[2, 5, 4, 6]]);
});

test("rows are numbered on through the blocks, and the axis ends at the last of them", () => {
  const blocks = [tableOf({ a: [5, 6] }), tableOf({ a: [7, 8] })].map((data) => ({ data }));
  const input = { kind: "multiblock", blocks, fieldData: [] };
  const chart = readChart(save(LineChartView(["input"]), input, { fileName: "chart.svg" }));
  expect(chart.curves()).toEqual([
    [0, 5, 1, 6],
    [2, 7, 3, 8],
  ]);
  expect(chart.texts).not.toContain("4");
});

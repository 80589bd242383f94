// Takes of catalyze's result the figures that record/figures.py takes of ParaView's.
import { LINE, PIXEL, POLY_LINE, POLY_VERTEX, TRIANGLE_STRIP, VERTEX } from "../../core/data/cell-types.ts";
import { leavesOf } from "../../core/data/composite.ts";
import { heap } from "../../core/data/memory.ts";
import { interleaved } from "../../core/data/values.ts";
import { CellCursor } from "../../core/kernels/cells/cell-cursor.ts";
import { centreOf, minus, sum, triangleArea, volumeUnder, wedgesOf } from "../support/geometry.ts";
import { cellList, pointList } from "../support/grids.ts";

const VERTICES = [VERTEX, POLY_VERTEX];
const LINES = [LINE, POLY_LINE];

/** The name of a linear cell's size, and that size. A vertex has no name, and weighs 1. */
function sizeOf(type, corners, faces) {
  if (VERTICES.includes(type)) return [undefined, 1];
  if (LINES.includes(type))
    return ["length", sum(corners.slice(1).map((end, at) => Math.hypot(...minus(end, corners[at]))))];
  if (type === TRIANGLE_STRIP)
    return ["area", sum(corners.slice(2).map((_, at) => triangleArea(corners.slice(at, at + 3))))];
  const fan = (ring) => wedgesOf(ring.map((at) => corners[at]));
  if (faces.length > 0) return ["volume", sum(faces.flatMap(fan).map(volumeUnder))];
  return ["area", sum(fan(type === PIXEL ? [0, 1, 3, 2] : [...corners.keys()]).map(triangleArea))];
}

function summaryOf(samples) {
  const finite = samples.filter(({ value }) => Number.isFinite(value));
  if (finite.length === 0) return [];
  const total = sum(finite.map(({ weight }) => weight));
  return [
    finite.reduce((least, { value }) => Math.min(least, value), Infinity),
    finite.reduce((greatest, { value }) => Math.max(greatest, value), -Infinity),
    sum(finite.map(({ value, weight }) => value * weight)) / total,
    sum(finite.map(({ value, weight, phase }) => value * weight * Math.cos(phase))) / total,
  ];
}

/** `totals` holds the counts and the sizes, and `summaries` the coordinates and the arrays. */
export function figuresOf(data) {
  const totals = {};
  const samples = {};
  const addTotal = (name, amount) => {
    totals[name] = [(totals[name]?.[0] ?? 0) + amount];
  };
  const addSamples = (name, values, components, sites) => {
    samples[name] ??= [];
    for (const [at, { place, weight = 1 }] of sites.entries()) {
      for (let component = 0; component < components; component++) {
        const phase = place[0] + 2 * place[1] + 3 * place[2] + component;
        samples[name].push({ value: Number(values[at * components + component]), weight, phase });
      }
    }
  };
  const addArrays = (label, arrays, sites) => {
    for (const array of arrays.filter(({ type }) => type !== "String"))
      addSamples(`${label} ${array.name}`, interleaved(array, heap), array.components, sites);
  };

  for (const leaf of leavesOf(data)) {
    if (leaf.kind === "table") {
      const rows = Array.from({ length: leaf.rowData[0]?.tuples ?? 0 }, (_, row) => ({ place: [row, 0, 0] }));
      addTotal("rows", rows.length);
      addArrays("ROWS", leaf.rowData, rows);
      continue;
    }
    const places = pointList(leaf);
    const cursor = new CellCursor(leaf);
    const cells = cellList(leaf).map(({ type, ids }, cell) => {
      const corners = ids.map((id) => places[id]);
      const [name, size] = sizeOf(type, corners, cursor.moveTo(cell).faces());
      if (name) addTotal(name, size);
      return { place: centreOf(corners), weight: Math.abs(size) };
    });
    const points = places.map((place) => ({ place }));
    addTotal("points", points.length);
    addTotal("cells", cells.length);
    addSamples("coordinates", places.flat(), 3, points);
    addArrays("POINTS", leaf.pointData, points);
    addArrays("CELLS", leaf.cellData, cells);
  }
  const summaries = Object.fromEntries(Object.entries(samples).map(([name, all]) => [name, summaryOf(all)]));
  return { totals, summaries };
}

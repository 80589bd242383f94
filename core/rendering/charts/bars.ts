import { rectangle, type Shape } from "../drawing/shapes.ts";
import type { Marks, Trace } from "./chart.ts";
import type { Plot } from "./plot.ts";

/** The share of its slot that a group of bars leaves empty. */
const GAP = 0.1;

/** The least distance between two of the rising values. */
function closest(values: readonly number[]): number {
  return values.reduce(
    (least, value, at) => Math.min(least, value - (values[at - 1] ?? -Infinity)),
    Infinity,
  );
}

function barsOf(traces: readonly Trace[], places: readonly number[], { box, xOf, yOf }: Plot): Shape[] {
  const slot = Math.min(box.width / 3, closest(places.map(xOf).filter(Number.isFinite)));
  // Narrow gaps would come and go with rounding, and show as stripes.
  const gap = GAP * slot < 1 ? 0 : Math.round(GAP * slot);
  const width = (slot - gap) / traces.length;
  const inside = (y: number): number => Math.min(box.y + box.height, Math.max(box.y, y));
  const base = Math.round(inside(yOf(0) || Infinity));
  return traces.flatMap(({ xs, ys, color }, at) =>
    xs.flatMap((x, row) => {
      const start = xOf(x) - slot / 2 + gap / 2 + at * width;
      const top = inside(yOf(ys[row]));
      if (Number.isNaN(start + top) || top === base) return [];
      const left = Math.round(start);
      const bar = {
        x: left,
        y: top,
        width: Math.max(1, Math.round(start + width) - left),
        height: base - top,
      };
      const isWhole = left >= box.x && left + bar.width <= box.x + box.width;
      return { ...rectangle(bar, color), clip: isWhole ? undefined : box };
    }),
  );
}

export function bars(traces: readonly Trace[], isLog: boolean): Marks {
  const places = [...new Set(traces.flatMap(({ xs }) => xs.filter(Number.isFinite)))].sort((a, b) => a - b);
  const half = places.length > 1 ? closest(places) / 2 : 0.5;
  const ends = places.length > 0 ? [places[0] - half, places[places.length - 1] + half] : [];
  // Bars rise from zero. A logarithmic axis has none, and starts below the shortest bar.
  const floors = isLog ? traces.flatMap(({ ys }) => ys.map((y) => y / 2)) : [0];
  return { room: [ends, floors], draw: (plot) => barsOf(traces, places, plot) };
}

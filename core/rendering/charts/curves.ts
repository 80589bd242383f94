import { area, line, type Shape } from "../drawing/shapes.ts";
import type { Marks, Trace } from "./chart.ts";
import type { Plot } from "./plot.ts";

const ENVELOPE_OPACITY = 0.16;

/** The runs of rows in which every list has a number. */
function runsOf(...lists: readonly (readonly number[])[]): number[][] {
  const runs: number[][] = [[]];
  for (let row = 0; row < lists[0].length; row++) {
    if (lists.some((list) => Number.isNaN(list[row]))) runs.push([]);
    else runs[runs.length - 1].push(row);
  }
  return runs.filter((run) => run.length > 0);
}

function envelopeOf({ xs, envelope, color }: Trace, { box, xOf, yOf }: Plot): Shape[] {
  if (!envelope) return [];
  const across = xs.map(xOf);
  // On a logarithmic axis, what reaches zero reaches the bottom.
  const lows = envelope[0].map((value) => yOf(value) || box.y + box.height);
  const highs = envelope[1].map(yOf);
  return runsOf(across, highs).map((rows) => {
    const there = rows.flatMap((row) => [across[row], highs[row]]);
    const back = rows.toReversed().flatMap((row) => [across[row], lows[row]]);
    return { ...area([...there, ...back], color, ENVELOPE_OPACITY), clip: box };
  });
}

function curveOf({ xs, ys, color }: Trace, { box, xOf, yOf }: Plot, width: number): Shape[] {
  const [across, upwards] = [xs.map(xOf), ys.map(yOf)];
  // A curve along the edge of the plot keeps its whole width.
  const reach = 1.5 * width;
  const clip = {
    x: box.x - reach,
    y: box.y - reach,
    width: box.width + 2 * reach,
    height: box.height + 2 * reach,
  };
  return runsOf(across, upwards).map((rows) => {
    const points = rows.flatMap((row) => [across[row], upwards[row]]);
    return { ...line(points, color, rows.length === 1 ? 3 * width : width), clip };
  });
}

export function curves(traces: readonly Trace[], lineWidth?: number): Marks {
  return {
    draw: (plot) => [
      ...traces.flatMap((trace) => envelopeOf(trace, plot)),
      ...traces.flatMap((trace) => curveOf(trace, plot, lineWidth ?? Math.max(1.5, plot.page.fontSize / 7))),
    ],
  };
}

import { defineGlobalFilter } from "../pipeline/define.ts";
import { number, optional } from "../pipeline/property-types.ts";
import { CHART_PROPERTIES, CHART_TRAITS, chartView, type Trace } from "./charts/chart.ts";
import type { Plot } from "./charts/plot.ts";
import { area, line, type Shape } from "./drawing/shapes.ts";

const ENVELOPE_OPACITY = 0.16;

const PROPERTIES = {
  ...CHART_PROPERTIES,
  /** The width of the curves in pixels. By default it suits the size of the view. */
  lineWidth: optional(number(undefined, { min: 0.1, max: 200 })),
};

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

/**
 * Curves of the columns of tables, or of the point arrays of lines such as PlotOverLine's, for a Screenshot. Over time,
 * a band around each mean spans the least and greatest value. It gathers at most 2^20 rows on the first rank.
 * @lacks RightAxisTitle, TopAxisTitle, SeriesLineStyle, SeriesMarkerStyle
 */
export const LineChartView = defineGlobalFilter<typeof PROPERTIES, typeof CHART_TRAITS.ports>({
  name: "LineChartView",
  ...CHART_TRAITS,
  properties: PROPERTIES,
  execute: (inputs, settings, context) =>
    chartView(inputs, settings, context, (traces) => ({
      draw: (plot) => [
        ...traces.flatMap((trace) => envelopeOf(trace, plot)),
        ...traces.flatMap((trace) =>
          curveOf(trace, plot, settings.lineWidth ?? Math.max(1.5, plot.page.fontSize / 7)),
        ),
      ],
    })),
});

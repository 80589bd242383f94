import { defineGlobalFilter } from "../pipeline/define.ts";
import { number, optional } from "../pipeline/property-types.ts";
import { CHART_PAST, CHART_PROPERTIES, CHART_TRAITS, chartView } from "./charts/chart.ts";
import { curves } from "./charts/curves.ts";

const PROPERTIES = {
  ...CHART_PROPERTIES,
  /** The width of the curves in pixels. By default it suits the size of the view. */
  lineWidth: optional(number(undefined, { min: 0.1, max: 200 })),
};

/**
 * Curves of the columns of tables, or of the point arrays of lines such as PlotOverLine's, for a Screenshot. Over time,
 * a band around each mean spans the least and greatest value. It gathers at most 2^20 rows on the first rank.
 * @lacks RightAxisTitle, TopAxisTitle, SeriesLineStyle, SeriesMarkerStyle
 */
export const LineChartView = defineGlobalFilter<typeof PROPERTIES, typeof CHART_TRAITS.ports>({
  name: "LineChartView",
  ...CHART_TRAITS,
  properties: PROPERTIES,
  ...CHART_PAST,
  execute: (inputs, settings, context) =>
    chartView(inputs, settings, context, (traces) => curves(traces, settings.lineWidth)),
});

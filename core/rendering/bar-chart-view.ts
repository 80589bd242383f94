import { defineGlobalFilter } from "../pipeline/define.ts";
import { bars } from "./charts/bars.ts";
import { CHART_PAST, CHART_PROPERTIES, CHART_TRAITS, chartView } from "./charts/chart.ts";

/**
 * Bars of the columns of tables, such as Histogram's, for a Screenshot. Several series stand side by side.
 * It gathers at most 2^20 rows on the first rank.
 * @lacks RightAxisTitle, TopAxisTitle
 */
export const BarChartView = defineGlobalFilter({
  name: "BarChartView",
  ...CHART_TRAITS,
  properties: CHART_PROPERTIES,
  ...CHART_PAST,
  execute: (inputs, settings, context) =>
    chartView(inputs, settings, context, (traces) => bars(traces, settings.leftAxisLogScale)),
});

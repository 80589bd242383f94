// Lays out a chart with the code of LineChartView and BarChartView.
import type { PolyData, Table } from "../../../../core/data/dataset.ts";
import { heap } from "../../../../core/data/memory.ts";
import { CatalyzeError } from "../../../../core/diagnostics/problem.ts";
import { parseProperties } from "../../../../core/pipeline/property.ts";
import { bars } from "../../../../core/rendering/charts/bars.ts";
import { CHART_PROPERTIES, chartView } from "../../../../core/rendering/charts/chart.ts";
import { columnsOf } from "../../../../core/rendering/charts/columns.ts";
import { curves } from "../../../../core/rendering/charts/curves.ts";
import type { Shape } from "../../../../core/rendering/drawing/shapes.ts";
import type { Page } from "../../../../core/rendering/drawing/view.ts";
import { CARRIER } from "../../../../core/rendering/nodes/connections.ts";
import { pageContext } from "../content/page-context.ts";
import { rowsOf } from "./rows.ts";

/** Each bar is an element of the page, and so many are thinner than a pixel. */
const MOST_BARS = 10_000;
const SHOT = { magnification: 1, fitToScreen: false, rescaleToDataRange: false, transparentBackground: true };

type Leaves = readonly (Table | PolyData)[];

export interface ChartChoice {
  readonly hasBars: boolean;
  /** By default, every column. */
  readonly series?: string;
  /** By default, the distance along a line, the middle of a bin, or the row's number. */
  readonly across?: string;
}

export function seriesNames(leaves: Leaves): string[] {
  const columns = leaves.flatMap((leaf) => columnsOf(leaf, leaf.kind === "table" ? "ROWS" : "POINTS", heap));
  return [...new Set(columns.map(({ name }) => name))];
}

export function chartOf(
  leaves: Leaves,
  { hasBars, series, across }: ChartChoice,
  page: Page,
): readonly Shape[] {
  const settings = parseProperties("The chart", CHART_PROPERTIES, {
    viewSize: [page.width, page.height],
    background: page.paper,
    fontSize: page.fontSize,
    seriesVisibility: series === undefined ? undefined : [series],
    xArrayName: across,
  });
  const context = pageContext();
  const rows = rowsOf(leaves).count;
  const input = { ...CARRIER, blocks: leaves.map((data) => ({ data })) };
  const view = chartView([input], settings, context, (traces) => {
    if (rows === 0 || traces.length === 0) throw new CatalyzeError("There are no numbers to draw.");
    if (!hasBars) return curves(traces);
    if (rows * traces.length <= MOST_BARS) return bars(traces, false);
    throw new CatalyzeError(
      `The chart would have ${rows * traces.length} bars, and the limit is ${MOST_BARS}.`,
      {
        remedy: "Choose one series, or a line chart.",
      },
    );
  });
  return view.draw(SHOT, context)?.shapes ?? [];
}

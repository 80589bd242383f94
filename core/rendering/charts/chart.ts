// What the line chart and the bar chart have in common.
import type { DataObject } from "../../data/dataset.ts";
import { CatalyzeError, quote } from "../../diagnostics/problem.ts";
import { type Context, inputIdsOf } from "../../pipeline/context.ts";
import type { Fields, ValuesOf } from "../../pipeline/property.ts";
import { boolean, list, number, optional, text } from "../../pipeline/property-types.ts";
import { type Color, color, DISTINCT_COLORS, distinctColor, mix } from "../color/color.ts";
import { joinSpreads, NO_SPREAD, type Spread, spreadOf } from "../color/scale.ts";
import { rectangle, type Shape } from "../drawing/shapes.ts";
import { checkImageSize, type Page, pageOf, VIEW_PROPERTIES, type View } from "../drawing/view.ts";
import { CARRIER, gives } from "../nodes/connections.ts";
import { arraysBehind } from "./columns.ts";
import { type History, plottedHistory, record } from "./history.ts";
import { drawChart, type Layout, type Plot } from "./plot.ts";
import { type Plotted, type Series, seriesOf } from "./series.ts";

/** Plain words for the columns that filters name. */
const PLAIN_NAMES = new Map([
  ["arc_length", "Distance"],
  ["bin_extents", "Value"],
  ["bin_values", "Frequency"],
]);

export const CHART_PROPERTIES = {
  ...VIEW_PROPERTIES,
  /** The columns or point arrays to draw. A vector `v` has `v_X`, `v_Y`, `v_Z` and `v_Magnitude`. By default, all. */
  seriesVisibility: optional(list(text())),
  /** The column along the bottom, such as "Points_X". By default "arc_length", "bin_extents", a history's "Time", a profile's "Distance", or the row's number. */
  xArrayName: optional(text()),
  /** Draws each series against time, with one value for each step that is drawn: its mean over all rows. A restart begins it anew. */
  overTime: boolean(false),
  /** What the legend calls each series, in order. */
  seriesLabel: list(text(), []),
  /** The colour of each series, in order. */
  seriesColor: list(color(), []),
  /** The title above the chart. */
  chartTitle: optional(text()),
  /** By default, the name of the column along the bottom. */
  bottomAxisTitle: optional(text()),
  /** By default, the name of the series if there is only one. */
  leftAxisTitle: optional(text()),
  /** The values at the two ends of the bottom axis. By default they follow the data. */
  bottomAxisRange: optional(list(number(), undefined, 2)),
  /** The values at the two ends of the left axis. By default they follow the data. */
  leftAxisRange: optional(list(number(), undefined, 2)),
  /** Spaces the bottom axis by logarithms. Values at or below zero are left out. */
  bottomAxisLogScale: boolean(false),
  /** Spaces the left axis by logarithms. Values at or below zero are left out. */
  leftAxisLogScale: boolean(false),
  /** Names the series above the plot, if there are several. */
  showLegend: boolean(true),
};

type Settings = ValuesOf<typeof CHART_PROPERTIES>;

export interface Trace extends Series {
  readonly text: string;
  readonly color: Color;
}

/** How one kind of chart draws its series. */
export interface Marks {
  /** Values that the bottom and the left axis must hold besides the data. */
  readonly room?: readonly [readonly number[], readonly number[]];
  draw(plot: Plot): Shape[];
}

function validate(settings: Settings): void {
  checkImageSize(settings.viewSize, "viewSize");
  for (const axis of ["bottom", "left"] as const) {
    const key = `${axis}AxisRange` as const;
    const range = settings[key];
    if (!range || (range[0] < range[1] && (range[0] > 0 || !settings[`${axis}AxisLogScale`]))) continue;
    throw new CatalyzeError(`${quote(key)} is no range for this axis.`, {
      path: [key],
      remedy: "Give [low, high]. On a logarithmic axis, both are above zero.",
    });
  }
  if (settings.overTime && settings.xArrayName !== undefined) {
    throw new CatalyzeError("A chart over time has the time along its bottom.", {
      path: ["xArrayName"],
      remedy: 'Remove "xArrayName" or "overTime".',
    });
  }
}

function reads({ seriesVisibility, xArrayName = "arc_length" }: Settings): Fields {
  return seriesVisibility ? [...seriesVisibility, xArrayName].flatMap(arraysBehind) : "all";
}

export const CHART_TRAITS = {
  memory: "negligible",
  ...gives("view"),
  ports: { input: { multiple: true } },
  timeDependent: true,
  carries: () => [],
  reads,
  validate,
} as const;

const plainName = (name: string): string =>
  PLAIN_NAMES.get(name) ?? name.replace(/_Magnitude$/, " magnitude").replace(/_([XYZ]{1,2})$/, " $1");

function tracesOf({ series }: Plotted, settings: Settings, page: Page, inputIds: readonly string[]): Trace[] {
  const sharesName = ({ name }: Series): boolean => series.filter((other) => other.name === name).length > 1;
  return series.map((one, at) => ({
    ...one,
    text:
      settings.seriesLabel[at] ??
      plainName(one.name) + (sharesName(one) ? ` (${one.track ?? inputIds[one.input]})` : ""),
    // After one round of colours, they come again nearer to that of the text.
    color:
      settings.seriesColor[at] ??
      mix(distinctColor(at), page.ink, (Math.floor(at / DISTINCT_COLORS) % 3) / 3),
  }));
}

const spreadOfAll = (lists: readonly (readonly number[])[]): Spread =>
  lists.map((values) => spreadOf(values)).reduce(joinSpreads, NO_SPREAD);

function layoutOf(
  xName: string,
  traces: readonly Trace[],
  { room = [[], []] }: Marks,
  settings: Settings,
): Layout {
  const names = new Set(traces.map(({ name }) => name));
  const shared = traces.length === 1 ? traces[0].text : names.size === 1 ? plainName(traces[0].name) : "";
  return {
    title: settings.chartTitle,
    keys: settings.showLegend && traces.length > 1 ? traces : [],
    bottom: {
      title: settings.bottomAxisTitle ?? plainName(xName),
      isLog: settings.bottomAxisLogScale,
      range: settings.bottomAxisRange,
      spread: spreadOfAll([room[0], ...traces.map(({ xs }) => xs)]),
    },
    left: {
      title: settings.leftAxisTitle ?? shared,
      isLog: settings.leftAxisLogScale,
      range: settings.leftAxisRange,
      spread: spreadOfAll([room[1], ...traces.flatMap(({ ys, envelope = [] }) => [ys, ...envelope])]),
    },
  };
}

/** What a checkpoint must know of a chart. Its look may change at a restart, and its history goes on. */
export const CHART_PAST = {
  sharesState: true,
  history: ({ overTime, seriesVisibility }: Settings) => (overTime ? { seriesVisibility } : undefined),
};

/** Collective. */
export function chartView(
  inputs: readonly DataObject[],
  settings: Settings,
  context: Context,
  marksOf: (traces: readonly Trace[]) => Marks,
): View {
  const history = settings.overTime && context.state((): History => ({ tracks: [] }));
  if (history) record(history, inputs, settings.seriesVisibility, context);
  const plotted = history ? plottedHistory(history) : seriesOf(inputs, settings, context);
  const page = pageOf(settings);
  const traces = tracesOf(plotted, settings, page, inputIdsOf(context));
  return {
    ...CARRIER,
    draw({ magnification, transparentBackground }, { rank }) {
      if (rank > 0) return undefined;
      const marks = marksOf(traces);
      const paper = transparentBackground ? [] : [rectangle({ x: 0, y: 0, ...page }, page.paper)];
      const shapes = [
        ...paper,
        ...drawChart(layoutOf(plotted.xName, traces, marks, settings), page, marks.draw),
      ];
      return { width: page.width, height: page.height, magnification, shapes };
    },
  };
}

// The frame of a chart: its titles, its legend, its axes and its grid.
import { nice } from "d3-array";
import { type Color, mix } from "../color/color.ts";
import { type Range, rangeOf, Scale, type Spread } from "../color/scale.ts";
import { textWidth } from "../drawing/font.ts";
import { type Box, label, line, rectangle, type Shape } from "../drawing/shapes.ts";
import { shortened } from "../drawing/shorten.ts";
import { ticksOf } from "../drawing/ticks.ts";
import type { Page } from "../drawing/view.ts";

/** Positions this far outside the plot are as good as any farther. */
const FAR_OUTSIDE = 1e4;

interface Axis {
  readonly title: string;
  readonly isLog: boolean;
  readonly spread: Spread;
  /** By default it holds the spread. */
  readonly range?: readonly number[];
}

export interface Layout {
  readonly title?: string;
  readonly bottom: Axis;
  readonly left: Axis;
  readonly keys: readonly { readonly text: string; readonly color: Color }[];
}

/** Where marks go. */
export interface Plot {
  readonly box: Box;
  readonly page: Page;
  /** A value's place on the page, or `NaN` if it has none. */
  xOf(value: number): number;
  yOf(value: number): number;
}

function scaleOf({ spread, isLog, range }: Axis, widens: boolean): Scale {
  if (range) return new Scale([range[0], range[1]], isLog);
  const [low, high] = rangeOf(spread, isLog);
  const round: Range = isLog
    ? [10 ** Math.floor(Math.log10(low)), 10 ** Math.ceil(Math.log10(high))]
    : nice(low, high, 6);
  return new Scale(widens ? round : [low, high], isLog);
}

function placed(scale: Scale, value: number): number {
  const position = scale.position(value);
  return Number.isFinite(position) ? Math.min(FAR_OUTSIDE, Math.max(-FAR_OUTSIDE, position)) : Number.NaN;
}

/** Rows of keys between `left` and `right`, from `top` down. Returns them, and their height. */
function legend({ keys }: Layout, left: number, right: number, top: number, page: Page): [Shape[], number] {
  const { fontSize: size, ink } = page;
  let [x, y] = [left, top + size / 2];
  const shapes = keys.flatMap(({ text, color }) => {
    const name = shortened(text, size, right - left - 1.2 * size);
    const width = 1.2 * size + textWidth(name, size);
    if (x > left && x + width > right) [x, y] = [left, y + 1.5 * size];
    const start = x;
    x += width + 1.4 * size;
    return [
      line([start + 0.35 * size, y], color, 0.7 * size),
      label(name, start + 1.2 * size, y, { size, color: ink }),
    ];
  });
  return [shapes, keys.length > 0 ? y - top + 1.4 * size : 0];
}

/** The whole chart, with the shapes that `marks` puts in its plot. */
export function drawChart(layout: Layout, page: Page, marks: (plot: Plot) => Shape[]): Shape[] {
  const { width, height, fontSize: size, ink, paper } = page;
  const margin = Math.round(1.4 * size);
  const small = { size: 0.9 * size, color: mix(ink, paper, 0.25) };
  const [across, upwards] = [scaleOf(layout.bottom, false), scaleOf(layout.left, true)];
  const yTicks = ticksOf(upwards, height / (6 * size));
  const tickWidth = Math.max(0, ...yTicks.map(({ text }) => textWidth(text, small.size)));
  const left = Math.round(margin + (layout.left.title ? 1.8 * size : 0) + tickWidth + 0.6 * size);
  const right = Math.max(left + 1, Math.round(width - margin - size));

  const titleHeight = layout.title ? 2.3 * size : 0;
  const [keys, keysHeight] = legend(layout, left, right, margin + titleHeight, page);
  const top = Math.round(Math.min(height / 2, margin + titleHeight + keysHeight + 0.3 * size));
  const bottom = Math.max(top + 1, Math.round(height - margin - (layout.bottom.title ? 3.2 : 1.4) * size));
  const box = { x: left, y: top, width: right - left, height: bottom - top };

  // Rules are whole pixels thick and lie on whole pixels, which keeps them sharp.
  const rule = Math.max(1, Math.round(size / 20));
  const rowAt = (y: number, color: Color): Shape =>
    rectangle({ ...box, y: Math.round(y), height: rule }, color);
  const grid = yTicks.flatMap(({ position, text }) => {
    const y = bottom - position * box.height;
    return [rowAt(y, mix(paper, ink, 0.11)), label(text, left - 0.6 * size, y, { ...small, anchor: 1 })];
  });
  const widest = Math.max(...ticksOf(across, 10).map(({ text }) => textWidth(text, small.size)));
  const axisColor = mix(paper, ink, 0.6);
  const xTicks = ticksOf(across, box.width / Math.max(7 * size, 2 * widest)).flatMap(({ position, text }) => {
    const x = Math.min(right - rule, Math.round(left + position * box.width));
    const tick = rectangle({ x, y: bottom, width: rule, height: Math.round(0.35 * size) }, axisColor);
    return [tick, label(text, x, bottom + 1.1 * size, { ...small, anchor: 0.5 })];
  });

  const centered = { size, color: ink, anchor: 0.5 };
  const titles = [
    label(shortened(layout.title ?? "", 1.3 * size, box.width), left, margin + 0.5 * size, {
      size: 1.3 * size,
      color: ink,
    }),
    label(shortened(layout.bottom.title, size, box.width), (left + right) / 2, bottom + 2.8 * size, centered),
    label(shortened(layout.left.title, size, box.height), margin + 0.4 * size, (top + bottom) / 2, {
      ...centered,
      isUpright: true,
    }),
  ];
  const plot: Plot = {
    box,
    page,
    xOf: (value) => left + placed(across, value) * box.width,
    yOf: (value) => bottom - placed(upwards, value) * box.height,
  };
  return [
    ...grid,
    ...marks(plot),
    rowAt(bottom, axisColor),
    ...xTicks,
    ...keys,
    ...titles.filter(({ text }) => text),
  ];
}

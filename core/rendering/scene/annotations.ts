// What is drawn over a scene: legends, text and the orientation axes.
import { type Color, mix } from "../color/color.ts";
import type { ColorTable } from "../color/scale.ts";
import { textWidth } from "../drawing/font.ts";
import { type Box, label, line, type Shape } from "../drawing/shapes.ts";
import { shortened } from "../drawing/shorten.ts";
import { ticksOf } from "../drawing/ticks.ts";
import type { Page } from "../drawing/view.ts";
import type { Actor } from "./actors.ts";
import type { Axes } from "./camera.ts";

const LINE_HEIGHT = 1.3;
const AXIS_COLORS: readonly Color[] = [
  [0.84, 0.25, 0.24],
  [0.27, 0.6, 0.27],
  [0.2, 0.44, 0.82],
];

export interface Annotations {
  readonly shapes: Shape[];
  /** What they leave free for the data. */
  readonly stage: Box;
}

const marginOf = ({ fontSize }: Page): number => Math.round(1.4 * fontSize);

/** A long title breaks at the space that leaves it narrowest. */
function titleRows(title: string, { width, fontSize: size }: Page): string[] {
  const widthOf = (rows: readonly string[]): number => Math.max(...rows.map((row) => textWidth(row, size)));
  const seen = shortened(title, size, width / 2);
  const broken = Array.from(seen.matchAll(/ /g), ({ index }) => [
    seen.slice(0, index),
    seen.slice(index + 1),
  ]);
  const choices = widthOf([seen]) > 6 * size ? [[seen], ...broken] : [[seen]];
  const [rows] = choices.sort((a, b) => widthOf(a) - widthOf(b));
  return rows.map((row) => shortened(row, size, width / 4));
}

/** A colour bar with its title above it. `bar` has its top left corner. */
function legend(title: readonly string[], table: ColorTable, bar: Box, page: Page): Shape[] {
  const { fontSize: size, ink } = page;
  const right = bar.x + bar.width;
  const ticks = ticksOf(table.scale, bar.height / (3 * size)).flatMap(({ position, text }) => {
    const y = bar.y + bar.height * (1 - position);
    return [
      line([right, y, right + 0.3 * size, y], ink, size / 16),
      label(text, right + 0.6 * size, y, { size: 0.9 * size, color: ink }),
    ];
  });
  return [
    ...title.map((row, at) =>
      label(row, bar.x, bar.y - (title.length - at) * LINE_HEIGHT * size, { size, color: ink }),
    ),
    { kind: "ramp", ...bar, colors: table.colors },
    ...ticks,
  ];
}

/** Legends stand above each other at the right edge. Returns them, and the x at which they start. */
function legends(actors: readonly Actor[], page: Page): [Shape[], number] {
  const { width, height, fontSize: size } = page;
  const titles = new Map<ColorTable, string[]>();
  for (const { table, coloring, style } of actors)
    if (table && coloring && style.colorLegend) titles.set(table, titleRows(coloring.title, page));
  if (titles.size === 0) return [[], width];

  const slot = Math.min(0.62 * height, (height - 2 * marginOf(page)) / titles.size);
  const titleHeight =
    (1 + LINE_HEIGHT * Math.max(...Array.from(titles.values(), ({ length }) => length))) * size;
  const barHeight = Math.round(Math.max(size, slot - titleHeight - 1.2 * size));
  const widths = [...titles].flatMap(([{ scale }, title]) => [
    ...title.map((row) => textWidth(row, size)),
    ...ticksOf(scale, barHeight / (3 * size)).map(({ text }) => 1.6 * size + textWidth(text, 0.9 * size)),
  ]);
  // Whole steps keep the data from shifting whenever a label grows a little.
  const x = Math.round(
    width - marginOf(page) - 2 * size * Math.ceil(Math.max(5 * size, ...widths) / (2 * size)),
  );
  const shapes = [...titles].flatMap(([table, title], at) => {
    const y = Math.round(height / 2 + (at - titles.size / 2) * slot + titleHeight);
    return legend(title, table, { x, y, width: Math.round(size), height: barHeight }, page);
  });
  return [shapes, x];
}

/** The texts of one place stand above each other. Returns them, and the height that they take at the top and the bottom. */
function captions(actors: readonly Actor[], page: Page, hasAxes: boolean): [Shape[], number, number] {
  const margin = marginOf(page);
  const taken = new Map<string, number>();
  const shapes = actors.flatMap(({ text, style }) => {
    if (!text) return [];
    const { windowLocation: place, fontSize: size = 1.25 * page.fontSize, color = page.ink, opacity } = style;
    const rows = text.split(/\r?\n/);
    const before = taken.get(place) ?? 0;
    const after = before + rows.length * LINE_HEIGHT * size;
    taken.set(place, after);
    const top = place.startsWith("Upper") ? margin + before : page.height - margin - after;
    const anchor = place.includes("Left") ? 0 : place.includes("Right") ? 1 : 0.5;
    const indent = hasAxes && place === "Lower Left Corner" ? 6 * page.fontSize : 0;
    const x = margin + indent + anchor * (page.width - 2 * margin);
    const look = { size, color: mix(page.paper, color, opacity), anchor };
    return rows.map((row, at) => label(row, x, top + (at + 0.5) * LINE_HEIGHT * size, look));
  });
  return [shapes, taken.get("Upper Center") ?? 0, taken.get("Lower Center") ?? 0];
}

export function annotate(actors: readonly Actor[], page: Page, hasAxes: boolean): Annotations {
  const margin = Math.min(marginOf(page), page.width / 8, page.height / 8);
  const [bars, right] = legends(actors, page);
  const [texts, above, below] = captions(actors, page, hasAxes);
  const left = hasAxes ? Math.min(page.width / 8, 5 * page.fontSize) : 0;
  const stage = {
    x: left + margin,
    y: above + margin,
    width: Math.max(page.width / 4, (right === page.width ? right - left : right) - left - 2 * margin),
    height: Math.max(page.height / 4, page.height - above - below - 2 * margin),
  };
  return { shapes: [...bars, ...texts], stage };
}

/** The three axes in the lower left corner, the farthest first. One that points at the camera is left out. */
export function orientationAxes({ right, up, forward }: Axes, { height, fontSize: size }: Page): Shape[] {
  const [x, y] = [3.4 * size, height - 3.4 * size];
  const reach = 2.2 * size;
  return [0, 1, 2]
    .filter((axis) => Math.abs(forward[axis]) < 0.99)
    .sort((a, b) => forward[b] - forward[a])
    .flatMap((axis) => {
      const tip = [x + reach * right[axis], y - reach * up[axis]];
      return [
        line([x, y, ...tip], AXIS_COLORS[axis], size / 8),
        line(tip, AXIS_COLORS[axis], 1.15 * size),
        label("XYZ"[axis], tip[0], tip[1], { size: 0.72 * size, color: [1, 1, 1], anchor: 0.5 }),
      ];
    });
}

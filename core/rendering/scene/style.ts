// The properties of a Show.

import { CatalyzeError, quote } from "../../diagnostics/problem.ts";
import { SUBDIVISION } from "../../pipeline/divisions.ts";
import type { ValuesOf } from "../../pipeline/property.ts";
import {
  anyArray,
  boolean,
  choice,
  integer,
  list,
  number,
  optional,
  optionalArray,
  text,
  vector3,
} from "../../pipeline/property-types.ts";
import { color } from "../color/color.ts";
import { column } from "../color/curves.ts";
import { colorMap } from "../color/maps.ts";

const SHARE = { min: 0, max: 1 };
const PIXELS = { min: 0.1, max: 200 };

export const STYLE = {
  /** What is drawn of the data. */
  representation: choice(["Surface", "Surface With Edges", "Wireframe", "Points", "Outline", "Volume"]),
  /** One colour for everything, or for text. */
  color: optional(color()),
  /** The array that gives the colours. With neither this nor `color`, the first array that varies does. */
  colorBy: optionalArray(anyArray()),
  /** Which component of `colorBy`. By default, its magnitude. */
  component: optional(integer(undefined, { min: 0 })),
  /** "Cool to Warm", "Viridis", "Inferno", "Magma", "Plasma", "Cividis", "Turbo", "Grayscale", or a list of colours. */
  colorMap: colorMap(),
  /** A map of your own, in place of `colorMap`: a value, red, green and blue for each of its points. It fixes the range. */
  rgbPoints: optional(list(number())),
  /** Where the colours of `rgbPoints` blend. "Diverging" leads through grey from one hue to another. */
  colorSpace: choice(["RGB", "Lab", "Diverging"]),
  /** Stretches `rgbPoints` over the range of the data, so that they no longer fix it. */
  stretchRgbPoints: boolean(false),
  /** Swaps the two ends of the map. */
  invertColorMap: boolean(false),
  /** The number of steps in the map. */
  numberOfTableValues: integer(256, { min: 2, max: 4096 }),
  /** The values at the two ends of the map. By default they follow the data of all ranks. */
  colorRange: optional(list(number(), undefined, 2)),
  /** Without a `colorRange`: the range holds every step drawn so far, or only this one. */
  colorRangeMode: choice(["Grow", "Each Step"]),
  /** Spaces the colours by the logarithm of the values. Those at or below zero get the lowest colour. */
  useLogScale: boolean(false),
  /** The colour of values that are not numbers. */
  nanColor: color([1, 1, 0]),
  /** Draws a legend for the colours. */
  colorLegend: boolean(true),
  /** The title of the legend. By default, the name of the array. */
  legendTitle: optional(text()),
  /** 0 is unseen and 1 hides what lies behind. For a volume it multiplies `opacityPoints`. */
  opacity: number(1, SHARE),
  /** Lights surfaces. By default all are lit but a plane coloured by an array, which so matches its legend. */
  lighting: optional({ ...boolean(true), default: undefined }),
  /** "Gouraud" shades smoothly where the data has point normals. "Flat" shows each facet. */
  interpolation: choice(["Gouraud", "Flat"]),
  /** The share of its colour that a surface has without any light. By default 0, or 0.45 on a light background. */
  ambient: optional(number(undefined, SHARE)),
  /** The share of the light that a surface scatters. By default 1, or 0.7 on a light background. */
  diffuse: optional(number(undefined, SHARE)),
  /** The strength of highlights. */
  specular: number(0, SHARE),
  /** The higher, the smaller the highlights. */
  specularPower: number(100, { min: 1, max: 1000 }),
  /** The colour of the edges of "Surface With Edges". */
  edgeColor: color([0, 0, 0.5]),
  /** The width of lines and edges, in pixels. */
  lineWidth: number(1, PIXELS),
  /** The width of points, in pixels. */
  pointSize: number(2, PIXELS),
  ...SUBDIVISION,
  /** Draws points as lit balls, and not as squares. */
  renderPointsAsSpheres: boolean(false),
  /** For a volume: a value and an opacity for each point of a curve. By default it rises from 0 to 1 over the range. */
  opacityPoints: optional(list(number())),
  /** For a volume: the thickness that has the opacity of its value. By default, a sixteenth of the data's diagonal. */
  opacityUnitDistance: optional(number(undefined, { min: Number.MIN_VALUE })),
  /** For a volume that is no image or rectilinear grid: the points of the image that it is sampled on. */
  samplingDimensions: optional(vector3(undefined, integer(undefined, { min: 2, max: 1024 }))),
  /** For text: where it stands. */
  windowLocation: choice([
    "Upper Left Corner",
    "Upper Center",
    "Upper Right Corner",
    "Lower Left Corner",
    "Lower Center",
    "Lower Right Corner",
  ]),
  /** For text: its height in pixels. By default, a little more than the view's labels. */
  fontSize: optional(number(undefined, { min: 4, max: 400 })),
};

export type Style = ValuesOf<typeof STYLE>;

function refuse(key: keyof Style, reason: string, remedy: string): never {
  throw new CatalyzeError(`${quote(key)} ${reason}.`, { path: [key], remedy });
}

function checkCurve(style: Style, key: "rgbPoints" | "opacityPoints", parts: readonly string[]): void {
  const points = style[key];
  if (!points) return;
  const width = parts.length + 1;
  const values = column(points, width, 0);
  const isWhole = points.length % width === 0 && values[values.length - 1] > values[0];
  const rises = values.every((value, at) => at === 0 || value >= values[at - 1]);
  const sharesFit = points.every((share, at) => at % width === 0 || (share >= 0 && share <= 1));
  if (isWhole && rises && sharesFit) return;
  const remedy = `Give [value, ${parts.join(", ")}, ...] for two or more points. Values rise; the rest lie from 0 to 1.`;
  refuse(key, "is not a curve", remedy);
}

export function checkStyle(style: Style): void {
  const { colorRange, rgbPoints } = style;
  checkCurve(style, "rgbPoints", ["red", "green", "blue"]);
  checkCurve(style, "opacityPoints", ["opacity"]);
  if (style.color && style.colorBy) refuse("color", 'is given along with "colorBy"', "Remove one of them.");
  if (style.color && style.representation === "Volume")
    refuse("color", "cannot colour a volume", 'Name an array in "colorBy".');
  if (style.component !== undefined && !style.colorBy)
    refuse("component", "belongs to no array", 'Name one in "colorBy".');
  if (colorRange && colorRange[0] >= colorRange[1])
    refuse(
      "colorRange",
      `does not rise: it is ${quote(colorRange)}`,
      'Give [low, high]. "invertColorMap" turns the colours around.',
    );
  for (const [key, values] of [
    ["colorRange", colorRange],
    ["rgbPoints", rgbPoints],
  ] as const) {
    if (style.useLogScale && values && values[0] <= 0)
      refuse(
        key,
        `starts where there is no logarithm, at ${values[0]}`,
        'Start above zero, or turn "useLogScale" off.',
      );
  }
}

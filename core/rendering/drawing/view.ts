// What every view is to the writers of pictures.
import type { MultiBlock } from "../../data/dataset.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import type { Context } from "../../pipeline/context.ts";
import type { ValuesOf } from "../../pipeline/property.ts";
import { integer, list, number, optional } from "../../pipeline/property-types.ts";
import { type Color, color } from "../color/color.ts";
import type { Shape } from "./shapes.ts";

const LONGEST_SIDE = 16_384;
const MOST_PIXELS = 2 ** 26;

/** How a writer wants a view drawn. */
export interface Shot {
  readonly magnification: number;
  readonly fitToScreen: boolean;
  readonly rescaleToDataRange: boolean;
  readonly transparentBackground: boolean;
  /** Degrees by which the camera goes around its focal point, and up. */
  readonly orbit?: readonly [phi: number, theta: number];
}

export interface Picture {
  /** The size that `shapes` are laid out for. The image is `magnification` times that. */
  readonly width: number;
  readonly height: number;
  readonly magnification: number;
  /** What lies under the shapes: packed colours, row after row from the top. */
  readonly pixels?: Int32Array;
  readonly shapes: readonly Shape[];
}

/** A view draws nothing until a writer asks, so one view serves any size and any number of angles. */
export interface View extends MultiBlock {
  /** The picture on the first rank, and nothing on the others. Collective. */
  draw(shot: Shot, context: Context): Picture | undefined;
}

export const VIEW_PROPERTIES = {
  /** The width and height in pixels: at most 16384 each, and 2^26 pixels in all. */
  viewSize: list(integer(undefined, { min: 1, max: LONGEST_SIDE }), [1280, 720], 2),
  /** The colour behind everything. Text and outlines are dark on a light one, and light on a dark one. */
  background: color([1, 1, 1]),
  /** The height of labels in pixels. By default it suits the size of the view. */
  fontSize: optional(number(undefined, { min: 4, max: 400 })),
};

export function checkImageSize([width, height]: readonly number[], blamed: string): void {
  if (Math.max(width, height) <= LONGEST_SIDE && width * height <= MOST_PIXELS) return;
  throw new CatalyzeError(`An image of ${width} x ${height} pixels is too large.`, {
    path: [blamed],
    remedy: `The limits are ${LONGEST_SIDE} pixels a side and ${MOST_PIXELS} in all. Lower "${blamed}".`,
  });
}

/** What labels are laid out on. */
export interface Page {
  readonly width: number;
  readonly height: number;
  readonly fontSize: number;
  readonly paper: Color;
  readonly isLight: boolean;
  readonly ink: Color;
}

export function pageOf({ viewSize, background, fontSize }: ValuesOf<typeof VIEW_PROPERTIES>): Page {
  const [width, height] = viewSize;
  const [red, green, blue] = background;
  const isLight = 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.5;
  return {
    width,
    height,
    fontSize: fontSize ?? Math.max(11, Math.round(Math.min(height, 0.75 * width) / 38)),
    paper: background,
    isLight,
    ink: isLight ? [0.13, 0.15, 0.18] : [0.93, 0.94, 0.96],
  };
}

// Labels, legends and charts are lists of these shapes, which are either painted into pixels or written as SVG.
import type { Color } from "../color/color.ts";

export const FONT_FAMILY = "Inter, Helvetica, Arial, sans-serif";
/** In ems. */
export const CAPITAL_HEIGHT = 0.727;

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** A polygon, with x and y for each corner. */
export interface Area {
  readonly kind: "area";
  readonly points: readonly number[];
  readonly color: Color;
  readonly opacity: number;
  readonly clip?: Box;
}

/** A run of segments with round ends and joints. With one point it is a dot. */
export interface Line {
  readonly kind: "line";
  readonly points: readonly number[];
  readonly color: Color;
  readonly width: number;
  readonly clip?: Box;
}

/** Bands of equal height, the first at the bottom. */
export interface Ramp extends Box {
  readonly kind: "ramp";
  readonly colors: readonly Color[];
}

export interface Lettering {
  readonly size: number;
  readonly color: Color;
  /** The share of the text that comes before its position. By default none. */
  readonly anchor?: number;
  /** It reads from the bottom up. */
  readonly isUpright?: boolean;
}

/** One row of text. Its position is at half the height of its capitals. */
export interface Label extends Lettering {
  readonly kind: "label";
  readonly text: string;
  readonly x: number;
  readonly y: number;
}

export type Shape = Area | Line | Ramp | Label;

export function area(points: readonly number[], color: Color, opacity = 1): Area {
  return { kind: "area", points, color, opacity };
}

export function rectangle({ x, y, width, height }: Box, color: Color): Area {
  return area([x, y, x + width, y, x + width, y + height, x, y + height], color);
}

export function line(points: readonly number[], color: Color, width: number): Line {
  return { kind: "line", points, color, width };
}

export function label(text: string, x: number, y: number, lettering: Lettering): Label {
  return { kind: "label", text: text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " "), x, y, ...lettering };
}

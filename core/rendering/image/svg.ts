import { escapeText, openTag, type XmlAttributes } from "../../io/xml-writer/markup.ts";
import { toHex } from "../color/color.ts";
import {
  type Area,
  type Box,
  CAPITAL_HEIGHT,
  FONT_FAMILY,
  type Label,
  type Line,
  type Ramp,
} from "../drawing/shapes.ts";
import type { Picture } from "../drawing/view.ts";

const rounded = (length: number): number => Math.round(100 * length) / 100;

function element(name: string, attributes: XmlAttributes, content?: string): string {
  return openTag(name, attributes) + (content === undefined ? "/>" : `>${content}</${name}>`);
}

/** An inner `svg` cuts off what lies outside it. */
function clipped(content: string, clip?: Box): string {
  if (!clip) return content;
  const [x, y, width, height] = [clip.x, clip.y, clip.width, clip.height].map(rounded);
  return element("svg", { x, y, width, height, viewBox: [x, y, width, height] }, content);
}

function areaOf({ points, color, opacity, clip }: Area): string {
  const fill = { fill: toHex(color), "fill-opacity": opacity < 1 ? opacity : undefined };
  return clipped(element("polygon", { points: points.map(rounded), ...fill }), clip);
}

function lineOf({ points, color, width, clip }: Line): string {
  const run = (points.length === 2 ? [...points, ...points] : points).map(rounded);
  const stroke = { stroke: toHex(color), "stroke-width": rounded(width) };
  return clipped(element("polyline", { points: run, fill: "none", ...stroke }), clip);
}

/** Each band reaches to the top, under the later ones, so that no seam shows between them. */
function rampOf({ x, y, width, height, colors }: Ramp): string {
  const band = (at: number): XmlAttributes => ({
    x,
    y,
    width,
    height: rounded(height * (1 - at / colors.length)),
  });
  return colors.map((color, at) => element("rect", { ...band(at), fill: toHex(color) })).join("");
}

function labelOf({ text, x, y, size, color, anchor = 0, isUpright }: Label): string {
  const attributes = {
    x: rounded(x),
    y: rounded(y + (CAPITAL_HEIGHT * size) / 2),
    transform: isUpright ? `rotate(-90 ${rounded(x)} ${rounded(y)})` : undefined,
    "font-size": rounded(size),
    "text-anchor": ["start", "middle", "end"][2 * anchor],
    fill: toHex(color),
  };
  return element("text", attributes, escapeText(text));
}

/** Text stays text. `png` is the picture's pixels, if it has any. */
export function encodeSvg({ width, height, magnification, shapes }: Picture, png?: Buffer): string {
  const scene = png
    ? [element("image", { width, height, href: `data:image/png;base64,${png.toString("base64")}` })]
    : [];
  const drawn = shapes.map((shape) => {
    if (shape.kind === "area") return areaOf(shape);
    if (shape.kind === "line") return lineOf(shape);
    return shape.kind === "ramp" ? rampOf(shape) : labelOf(shape);
  });
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    width: width * magnification,
    height: height * magnification,
    viewBox: [0, 0, width, height],
    "font-family": FONT_FAMILY,
    "stroke-linecap": "round",
    "stroke-linejoin": "round",
  };
  return `${element("svg", root, ["", ...scene, ...drawn, ""].join("\n"))}\n`;
}

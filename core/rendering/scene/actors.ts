// Settles the colours of each representation, which depend on the others in its view and on the background.

import { type Color, distinctColor, mix } from "../color/color.ts";
import { mapOfPoints, stepsOf } from "../color/curves.ts";
import { mapOf } from "../color/maps.ts";
import { ColorTable, joinSpreads, type Range, rangeOf, Scale } from "../color/scale.ts";
import type { Page } from "../drawing/view.ts";
import type { Representation } from "./representation.ts";
import type { Style } from "./style.ts";

export type Material = Readonly<Record<"ambient" | "diffuse" | "specular" | "specularPower", number>>;

export interface Actor extends Representation {
  /** For surfaces and points that no array colours. */
  readonly faceColor: Color;
  readonly lineColor: Color;
  readonly table?: ColorTable;
  /** How it takes light, if it is lit. */
  readonly material?: Material;
}

function fixedRange({ colorRange, rgbPoints, stretchRgbPoints }: Style): Range | undefined {
  if (colorRange) return [colorRange[0], colorRange[1]];
  if (stretchRgbPoints) return undefined;
  return rgbPoints && [rgbPoints[0], rgbPoints[rgbPoints.length - 4]];
}

function tableOf(style: Style, range: Range): ColorTable {
  const { rgbPoints, useLogScale } = style;
  const map = rgbPoints ? mapOfPoints(rgbPoints, style.colorSpace, useLogScale) : mapOf(style.colorMap);
  const colors = stepsOf(map, style.numberOfTableValues);
  return new ColorTable(
    new Scale(range, useLogScale),
    style.invertColorMap ? colors.reverse() : colors,
    style.nanColor,
  );
}

/** The light kit alone looks murky against white, so a light background throws some light back. */
function materialOf({ ambient, diffuse, specular, specularPower }: Style, { isLight }: Page): Material {
  return {
    ambient: ambient ?? (isLight ? 0.45 : 0),
    diffuse: diffuse ?? (isLight ? 0.7 : 1),
    specular,
    specularPower,
  };
}

/** Shows with the same key share one range and one legend, as those of one array do in ParaView. */
function sharingKey({ coloring, style }: Representation, rescales: boolean): string {
  const { colorMap, rgbPoints, invertColorMap, numberOfTableValues, useLogScale, nanColor } = style;
  const range = rescales ? undefined : fixedRange(style);
  const look = [
    colorMap,
    rgbPoints,
    style.colorSpace,
    invertColorMap,
    numberOfTableValues,
    useLogScale,
    nanColor,
  ];
  return JSON.stringify([coloring?.title, range, look]);
}

/** With `rescales`, every range is that of this step's data. */
export function actorsOf(shown: readonly Representation[], page: Page, rescales: boolean): Actor[] {
  const keys = shown.map((representation) => sharingKey(representation, rescales));
  const tables = new Map<string, ColorTable>();
  function sharedTable(key: string, style: Style): ColorTable {
    const spread = shown
      .flatMap(({ coloring }, at) => (coloring && keys[at] === key ? coloring : []))
      .map((coloring) => (rescales ? coloring.current : coloring.spread))
      .reduce(joinSpreads);
    const range = (!rescales && fixedRange(style)) || rangeOf(spread, style.useLogScale);
    const table = tables.get(key) ?? tableOf(style, range);
    tables.set(key, table);
    return table;
  }

  let plainSurfaces = 0;
  return shown.map((representation, at) => {
    const { style, coloring, facing, text } = representation;
    const takesColor =
      !style.color && !coloring && text === undefined && /Surface|Points/.test(style.representation);
    return {
      ...representation,
      faceColor: style.color ?? mix(distinctColor(takesColor ? plainSurfaces++ : 0), [1, 1, 1], 0.4),
      lineColor: style.color ?? mix(page.ink, page.paper, style.representation === "Outline" ? 0.45 : 0),
      table: coloring && sharedTable(keys[at], style),
      material: (style.lighting ?? !(coloring && facing)) ? materialOf(style, page) : undefined,
    };
  });
}

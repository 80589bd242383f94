import { dataArray } from "../data/array.ts";
import { magnitudes } from "../data/values.ts";
import type { ColoringFeature } from "../io/ply/coloring.ts";
import { selectComponent } from "../parallel/statistics.ts";
import type { Feature } from "../pipeline/feature.ts";
import { between, column, mapOfPoints, stepsOf } from "../rendering/color/curves.ts";
import { ColorTable, type Range, rangeOf, Scale, spreadOf } from "../rendering/color/scale.ts";
import { coolToWarm } from "../rendering/color/spaces.ts";

/** What is not a number stays opaque. */
function opacityOf(points: readonly number[]): (value: number) => number {
  const [stops, opacities] = [column(points, 2, 0), column(points, 2, 1)];
  return (value) => {
    if (Number.isNaN(value)) return 1;
    const [before, after, share] = between(stops, value);
    return opacities[before] + share * (opacities[after] - opacities[before]);
  };
}

/** Lets PPLYWriter turn an array into colours, with `"enableColoring": true`. */
export const PLYColoring = {
  feature: "PLYColoring",
  colorsOf(array, settings, hasAlpha, memory) {
    const { rgbPoints, useLogScale, vectorMode, vectorComponent } = settings;
    const component = vectorMode === "Component" && array.components > 1 ? vectorComponent : undefined;
    const values = magnitudes(selectComponent(array, component), memory);
    const range: Range = rgbPoints
      ? [rgbPoints[0], rgbPoints[rgbPoints.length - 4]]
      : rangeOf(spreadOf(values), useLogScale);
    const map = rgbPoints ? mapOfPoints(rgbPoints, settings.colorSpace, useLogScale) : coolToWarm;
    const colors = stepsOf(map, settings.numberOfTableValues);
    const table = new ColorTable(new Scale(range, useLogScale), colors, settings.nanColor);
    const opacityAt = opacityOf(settings.opacityPoints ?? [range[0], 0, range[1], 1]);
    const width = hasAlpha ? 4 : 3;
    const bytes = memory.empty(Uint8Array, width * values.length);
    for (let tuple = 0; tuple < values.length; tuple++) {
      const packed = table.packed[table.indexOf(values[tuple])];
      for (let channel = 0; channel < 3; channel++) bytes[width * tuple + channel] = packed >> (8 * channel);
      if (hasAlpha) bytes[width * tuple + 3] = 255 * opacityAt(values[tuple]);
    }
    return dataArray("vtkPVPLYWriterColors", bytes, width);
  },
} satisfies ColoringFeature as Feature;

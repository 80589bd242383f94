import { dataArray, type Floats } from "../../data/array.ts";
import { withPointData } from "../../data/attributes.ts";
import type { Dataset } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { selectArray } from "../../data/select.ts";
import { floats } from "../../data/values.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import { linearCells } from "../../kernels/cells/linear-cells.ts";
import { cellsByPointBits } from "../../kernels/cells/point-bits.ts";
import { cellsWhere, clip, clipAgain } from "../../kernels/cut/clip.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { needsOfLevel, SUBDIVISION } from "../../pipeline/divisions.ts";
import { anyArray, list, number } from "../../pipeline/property-types.ts";

const GUIDE = "vtkIsoVolumeScalars";

/** One for each cell with a point at or below a level. The first clip need not keep the others for the second to drop. */
function cellsReaching(grid: Dataset, values: Floats, level: number, memory: Memory): Uint8Array {
  const [REACHES, BEYOND] = [1, 2];
  const bits = memory.empty(Uint8Array, values.length);
  for (let point = 0; point < bits.length; point++) bits[point] = values[point] <= level ? REACHES : BEYOND;
  return cellsByPointBits(grid, bits, (union) => union !== BEYOND, memory);
}

/** Keeps the part of the data where a scalar lies within a range, cutting through cells at both ends. */
export const IsoVolume = defineFilter({
  name: "IsoVolume",
  memory: "subset",
  produces: "unstructured",
  innerKinds: () => ["unstructured"],
  properties: {
    /** The scalar. With a cell array, whole cells are kept or dropped. */
    inputScalars: anyArray({ components: 1 }),
    /** The least and the greatest value to keep. */
    thresholdRange: list(number(), undefined, 2),
    ...SUBDIVISION,
  },
  needs: needsOfLevel,
  validate({ thresholdRange: [low, high] }) {
    if (low <= high) return;
    throw new CatalyzeError(`"thresholdRange" ends before it starts: it is [${low}, ${high}].`, {
      path: ["thresholdRange"],
      remedy: "Give the lower value first.",
    });
  },
  execute(input, { inputScalars, thresholdRange: [low, high] }, context) {
    if (inputScalars.association === "CELLS") {
      return cellsWhere(
        input,
        floats(inputScalars, context),
        (value) => value >= low && value <= high,
        context,
      );
    }
    // As floats, so that the first cut does not round the values that the second one reads.
    const guide = dataArray(GUIDE, floats(inputScalars, context));
    const valuesOn = (grid: Dataset): Floats => floats(selectArray(grid, { name: GUIDE }), context);
    const { grid } = linearCells(withPointData(input, guide), context, context.divisions);
    const values = valuesOn(grid);
    const among = cellsReaching(grid, values, high, context);
    const above = clip(grid, { values, level: low, keepsAbove: true, among }, context);
    const bare = { ...above, pointData: above.pointData.filter(({ name }) => name !== GUIDE) };
    return clipAgain(
      bare,
      { values: valuesOn(above), level: high, keepsAbove: false, keepsLevel: true },
      context,
    );
  },
});

import { mapLeaves } from "../../data/composite.ts";
import { perAxis } from "../../data/counts.ts";
import { DATASET_KINDS, type Dataset } from "../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../data/empty.ts";
import { selectArray } from "../../data/select.ts";
import { pickArrays, withoutGhostMarks } from "../../kernels/arrays/transfer.ts";
import { PLACEMENT, placement } from "../../kernels/geometry/placement.ts";
import { seededRandom } from "../../kernels/math/random.ts";
import { averagedArray, selectPointArray } from "../../kernels/meshes/point-array.ts";
import { warnOfDependence } from "../../kernels/pieces/dependence.ts";
import { eachLeaf } from "../../parallel/leaves.ts";
import { globalBounds } from "../../parallel/statistics.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { choice, integer, number, optional, optionalArray, variant } from "../../pipeline/property-types.ts";
import { GLYPH_SHAPES, glyphShape } from "./glyph-shapes.ts";
import { posesAt, type Styling } from "./poses.ts";
import { sampleBounds, sampleCells } from "./sampling.ts";
import { everyNth, type Sites, sitesOf } from "./sites.ts";
import { checkGlyphCount, stamp } from "./stamp.ts";

const IN_BOUNDS = "Uniform Spatial Distribution (Bounds Based)";
const ON_SURFACE = "Uniform Spatial Distribution (Surface Sampling)";
const IN_VOLUME = "Uniform Spatial Distribution (Volume Sampling)";

const MAX_SAMPLES = 1_000_000;

/**
 * Puts a copy of a shape on points, turned and scaled by their arrays, and gives it their values. With cell arrays,
 * the copies go on the centres of the cells. Ghosts get none, and nor does a place whose direction or scale is `NaN`.
 */
export const Glyph = defineGlobalFilter({
  name: "Glyph",
  memory: "negligible",
  ghostLayers: 0,
  produces: "polydata",
  ports: { input: { accepts: DATASET_KINDS } },
  properties: {
    /** The shape. */
    glyphType: variant(GLYPH_SHAPES, "Arrow"),
    /** The direction of the shape's x axis. Without it, no glyph is turned. */
    orientationArray: optionalArray(averagedArray()),
    /** The size of each glyph. Without it, all have one size. */
    scaleArray: optionalArray(averagedArray()),
    /** Whether a vector gives one size, or one along each of the shape's axes. */
    vectorScaleMode: choice(["Scale by Magnitude", "Scale by Components"]),
    /** Multiplies every size. By default, a tenth of the longest side of the data's bounds. */
    scaleFactor: optional(number()),
    /** Moves the shape before it is copied. */
    glyphTransform: variant({ Transform2: PLACEMENT }, "Transform2"),
    /** Which places get a glyph. */
    glyphMode: choice([IN_BOUNDS, ON_SURFACE, IN_VOLUME, "All Points", "Every Nth Point"]),
    /** For a uniform distribution, the most glyphs on all blocks and ranks together. */
    maximumNumberOfSamplePoints: integer(5000, { min: 1, max: MAX_SAMPLES }),
    /** For a uniform distribution, another number picks other places. */
    seed: integer(10339),
    /** The N of "Every Nth Point". */
    stride: integer(1, { min: 1 }),
  },
  execute(input, properties, context) {
    const { glyphMode, orientationArray, scaleArray } = properties;
    const shape = glyphShape(properties.glyphType, placement(properties.glyphTransform), context);
    const bounds = globalBounds(input, context);
    const longest = Math.max(0, ...perAxis((axis) => bounds[2 * axis + 1] - bounds[2 * axis]));
    const scaleFactor = properties.scaleFactor ?? (longest || 1) / 10;
    const byComponents = properties.vectorScaleMode === "Scale by Components";

    const parts: (Sites & Styling)[] = [];
    const partOfLeaf = new Map<number, number>();
    eachLeaf(input, context.communicator, (leaf, { index }) => {
      const named = [orientationArray, scaleArray].flatMap((reference) => reference ?? []);
      const onCells =
        named.length > 0 && named.every((each) => selectArray(leaf, each).association === "CELLS");
      const select = onCells ? selectArray : selectPointArray;
      const [orientation, scale] = [orientationArray, scaleArray].map(
        (each) => each && select(leaf, each, context),
      );
      partOfLeaf.set(index, parts.length);
      parts.push({
        ...sitesOf(leaf as Dataset, onCells, context),
        orientation,
        scale,
        scaleFactor,
        byComponents,
      });
    });

    function choose(): Int32Array[] {
      const sampling = {
        count: properties.maximumNumberOfSamplePoints,
        random: seededRandom(properties.seed),
      };
      if (glyphMode === IN_BOUNDS) return sampleBounds(parts, bounds, sampling, context);
      if (glyphMode !== "All Points" && (glyphMode !== "Every Nth Point" || properties.stride > 1))
        warnOfDependence(context, "Which points get a glyph", `Set "glyphMode" to "${IN_BOUNDS}".`);
      if (glyphMode === ON_SURFACE) return sampleCells(parts, 2, sampling, context);
      if (glyphMode === IN_VOLUME) return sampleCells(parts, 3, sampling, context);
      return parts.map((sites) =>
        everyNth(sites, glyphMode === "All Points" ? 1 : properties.stride, context),
      );
    }
    const chosen = choose();
    checkGlyphCount(
      chosen.reduce((count, ids) => count + ids.length, 0),
      shape,
    );

    return mapLeaves(input, ({ fieldData }, { index }) => {
      const at = partOfLeaf.get(index);
      if (at === undefined) return EMPTY_POLYDATA;
      const part = parts[at];
      const poses = posesAt(part, chosen[at], part, context);
      const arrays = withoutGhostMarks(part.onCells ? part.data.cellData : part.data.pointData);
      return { ...stamp(shape, poses, pickArrays(arrays, poses.ids, context), context), fieldData };
    });
  },
});

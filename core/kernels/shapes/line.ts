import { perAxis } from "../../data/counts.ts";
import type { PolyData } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import type { ValuesOf } from "../../pipeline/property.ts";
import { integer, vector3 } from "../../pipeline/property-types.ts";
import { MAX_RESOLUTION, Sketch } from "./sketch.ts";

export const LINE_SEGMENT = {
  /** Where the line starts. */
  point1: vector3([-0.5, 0, 0]),
  /** Where the line ends. */
  point2: vector3([0.5, 0, 0]),
  /** The number of segments. There is one point more. */
  resolution: integer(6, { min: 1, max: MAX_RESOLUTION }),
};

/** One poly-line. Its points lie evenly, or else at these `fractions` of the way. */
export function line(
  { point1, point2, resolution }: ValuesOf<typeof LINE_SEGMENT>,
  memory: Memory,
  fractions: readonly number[] = Array.from({ length: resolution + 1 }, (_, at) => at / resolution),
): PolyData {
  const sketch = new Sketch(fractions.length, memory);
  const [first, last] = [fractions[0], fractions[fractions.length - 1]];
  const ids = fractions.map((along) => {
    // Rounding must not carry the end past a boundary that it lies on.
    const position =
      along === 1 ? point2 : perAxis((axis) => point1[axis] + along * (point2[axis] - point1[axis]));
    return sketch.point(position, undefined, [(along - first) / (last - first || 1), 0]);
  });
  sketch.cell("lines", ids);
  return sketch.finish("Texture Coordinates");
}

import { CatalyzeError } from "../diagnostics/problem.ts";
import { LINE_SEGMENT, line } from "../kernels/shapes/line.ts";
import { defineSource } from "../pipeline/define.ts";
import { boolean, list, number } from "../pipeline/property-types.ts";

/** A straight poly-line, with texture coordinates that run from 0 to 1 along it. */
export const Line = defineSource({
  name: "Line",
  properties: {
    ...LINE_SEGMENT,
    /** Spaces the points evenly. Otherwise they lie at `refinementRatios`. */
    useRegularRefinement: boolean(true),
    /** Where each point lies, from 0 at `point1` to 1 at `point2`. */
    refinementRatios: list(number(), [0, 1]),
  },
  validate({ useRegularRefinement, refinementRatios }) {
    if (useRegularRefinement || refinementRatios.length >= 2) return;
    throw new CatalyzeError("A line needs two points or more.", {
      path: ["refinementRatios"],
      remedy: 'Give more "refinementRatios", such as [0, 1].',
    });
  },
  execute(properties, context) {
    return line(
      properties,
      context,
      properties.useRegularRefinement ? undefined : properties.refinementRatios,
    );
  },
});

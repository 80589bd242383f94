import { mergeArrays } from "../../data/attributes.ts";
import { DATASET_KINDS, type PolyData } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import { USUAL_REACH } from "../../kernels/locate/locator.ts";
import { type Box, boxAround } from "../../kernels/locate/settings.ts";
import { line } from "../../kernels/shapes/line.ts";
import { pointCloud } from "../../kernels/shapes/point-cloud.ts";
import { MAX_RESOLUTION } from "../../kernels/shapes/sketch.ts";
import { arraysAlong, flowOf } from "../../kernels/tracing/flow.ts";
import { METHODS } from "../../kernels/tracing/runge-kutta.ts";
import { TracedDomain } from "../../kernels/tracing/traced-domain.ts";
import { SURFACE_REACH, VelocityField } from "../../kernels/tracing/velocity.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import {
  anyArray,
  boolean,
  choice,
  integer,
  number,
  optional,
  type Variant,
  variant,
  vector3,
} from "../../pipeline/property-types.ts";
import { assembleLines } from "./streamlines/lines.ts";
import { trace } from "./streamlines/trace.ts";

const SEEDS = {
  Line: {
    /** The first seed. By default, the lowest corner of the input's bounds. */
    point1: optional(vector3()),
    /** The last seed. By default, the highest corner of the input's bounds. */
    point2: optional(vector3()),
    /** The number of even steps between them. There is one seed more. */
    resolution: integer(1000, { min: 1, max: MAX_RESOLUTION }),
  },
  "Point Cloud": {
    /** The middle of the ball that the seeds fill. By default, that of the input's bounds. */
    center: optional(vector3()),
    /** The radius of the ball. By default, a tenth of the longest side of the input's bounds. */
    radius: optional(number(undefined, { min: 0 })),
    /** How many seeds there are. */
    numberOfPoints: integer(100, { min: 1, max: MAX_RESOLUTION }),
  },
};

function seedsOf(seeds: Variant<typeof SEEDS>, box: Box, memory: Memory): PolyData {
  if (seeds.type === "Line")
    return line({ ...seeds, point1: seeds.point1 ?? box.low, point2: seeds.point2 ?? box.high }, memory);
  return pointCloud(
    { ...seeds, center: seeds.center ?? box.center, radius: seeds.radius ?? box.longestSide / 10 },
    memory,
  );
}

const SIGNS = { FORWARD: [1], BACKWARD: [-1], BOTH: [1, -1] };

/**
 * Follows a vector field from some seeds, through all blocks and ranks. In AMR the finest level counts. A line has the
 * input's point arrays and "IntegrationTime". Its cell has "SeedIds" and "ReasonForTermination": 1 it left the data,
 * 3 it met `NaN`, 4 it is long enough, 5 it ran out of steps, 6 it came to rest. On many ranks, particles are handed
 * from rank to rank, and whole lines are dealt out among the ranks. A rank may compute at most 10 million points.
 * @lacks InterpolatorType, UseLocalSeedSource
 */
export const StreamTracer = defineGlobalFilter({
  name: "StreamTracer",
  memory: "lower-dimension",
  produces: "polydata",
  ports: { input: { accepts: DATASET_KINDS } },
  properties: {
    /** The field to follow. A cell array is constant in each cell. */
    vectors: anyArray({ components: 3 }),
    /** Where the lines start. */
    seedType: variant(SEEDS, "Line"),
    /** With the field, against it, or a line each way. */
    integrationDirection: choice(["FORWARD", "BACKWARD", "BOTH"], "BOTH"),
    /** Only "Runge-Kutta 4-5" adapts its step. */
    integratorType: choice(["Runge-Kutta 2", "Runge-Kutta 4", "Runge-Kutta 4-5"], "Runge-Kutta 4-5"),
    /** What the three step lengths are measured in: the data's units, or diagonals of the current cell's bounds. */
    integrationStepUnit: choice(["Length", "Cell Length"], "Cell Length"),
    /** The first step, and every step of an integrator that does not adapt. */
    initialStepLength: number(0.2, { min: 0 }),
    /** The shortest step that adapting may choose. */
    minimumStepLength: number(0.01, { min: 0 }),
    /** The longest step that adapting may choose. */
    maximumStepLength: number(0.5, { min: 0 }),
    /** The error of one step that adapting aims for, in the data's units. */
    maximumError: number(1e-6, { min: 0 }),
    /** A line ends after this many steps. */
    maximumSteps: integer(2000, { min: 0 }),
    /** A line ends at this length. By default, the longest side of the input's bounds. */
    maximumStreamlineLength: optional(number(undefined, { min: 0 })),
    /** A line ends where the field is no faster than this. */
    terminalSpeed: number(1e-12, { min: 0 }),
    /** Adds "Vorticity", "AngularVelocity", "Rotation", and "Normals" that turn with the flow. */
    computeVorticity: boolean(true),
    /** Keeps the lines on a surface, and follows only the part of the field that lies along it. */
    surfaceStreamlines: boolean(false),
  },
  validate({ initialStepLength, minimumStepLength, maximumStepLength, integratorType }) {
    const adapts = METHODS[integratorType].errors !== undefined;
    const canAdapt = maximumStepLength !== 0 && minimumStepLength <= maximumStepLength;
    if (initialStepLength > 0 && (canAdapt || !adapts)) return;
    const lengths = `initial ${initialStepLength}, minimum ${minimumStepLength}, maximum ${maximumStepLength}`;
    throw new CatalyzeError(`These step lengths leave no step to take: ${lengths}.`, {
      remedy:
        'Make "initialStepLength" and "maximumStepLength" positive, and "minimumStepLength" no more than the latter.',
    });
  },
  execute(input, properties, context) {
    const { surfaceStreamlines, computeVorticity } = properties;
    const { flowing, vectorsOf } = flowOf(input, properties.vectors, context);
    const domain = new TracedDomain(flowing, surfaceStreamlines ? SURFACE_REACH : USUAL_REACH, context);
    const field = new VelocityField(domain, vectorsOf, surfaceStreamlines, context);

    const box = boxAround(input, context);
    const seeds = pointsOf(seedsOf(properties.seedType, box, context), context);
    const rules = {
      ...properties,
      method: METHODS[properties.integratorType],
      inCells: properties.integrationStepUnit === "Cell Length",
      maximumStreamlineLength: properties.maximumStreamlineLength ?? box.longestSide,
    };
    const traces = trace(field, seeds, SIGNS[properties.integrationDirection], rules, context);
    const lines = assembleLines(traces, seeds.length / 3, computeVorticity, context);

    const sampled = arraysAlong(lines, domain, vectorsOf, context);
    return {
      ...lines,
      pointData: mergeArrays(sampled, lines.pointData),
      fieldData: input.fieldData,
    };
  },
});

import { dataArray } from "../data/array.ts";
import { pointDimensions } from "../data/counts.ts";
import type { Extent, Image } from "../data/dataset.ts";
import { DUPLICATE, GHOST_ARRAY } from "../data/ghosts.ts";
import type { Memory } from "../data/memory.ts";
import { IDENTITY } from "../data/points.ts";
import { CatalyzeError } from "../diagnostics/problem.ts";
import { checkOutputSize } from "../kernels/arrays/output-limit.ts";
import { splitExtent } from "../parallel/split-extent.ts";
import { defineSource } from "../pipeline/define.ts";
import { integer, list, number, vector3 } from "../pipeline/property-types.ts";

const MAX_POINTS_PER_RANK = 2 ** 30;

/** A Gaussian is a product over the axes, and the waves are a sum, so each axis is computed once. */
interface Profile {
  readonly bell: Float64Array;
  readonly wave: Float64Array;
}

function fill(values: Float32Array, [x, y, z]: readonly Profile[], maximum: number): void {
  for (let k = 0, at = 0; k < z.bell.length; k++) {
    for (let j = 0; j < y.bell.length; j++) {
      const height = maximum * y.bell[j] * z.bell[k];
      const waves = y.wave[j] + z.wave[k];
      for (let i = 0; i < x.bell.length; i++) values[at++] = height * x.bell[i] + x.wave[i] + waves;
    }
  }
}

/** Where two pieces meet, the lower one owns the points. */
function sharedPoints(extent: Extent, whole: Extent, memory: Memory): Uint8Array {
  const [nx, ny, nz] = pointDimensions(extent);
  const [inX, inY, inZ] = [0, 2, 4].map((side) => extent[side] > whole[side]);
  const marks = memory.zeros(Uint8Array, nx * ny * nz);
  for (let row = 0; row < ny * nz; row++) {
    const shared = (inY && row % ny === 0) || (inZ && row < ny) ? nx : Number(inX);
    marks.fill(DUPLICATE, row * nx, row * nx + shared);
  }
  return marks;
}

/** An image with the point array "RTData": a Gaussian with a wave along each axis. Each rank makes its own piece. */
export const Wavelet = defineSource({
  name: "Wavelet",
  produces: "image",
  divides: true,
  properties: {
    /** The first and last point along x, y and z. */
    wholeExtent: list(integer(undefined, { min: -(2 ** 30), max: 2 ** 30 }), [-10, 10, -10, 10, -10, 10], 6),
    /** Where the Gaussian peaks. */
    center: vector3([0, 0, 0]),
    /** The height of the Gaussian. */
    maximum: number(255),
    /** Its width, as a share of the extent. */
    standardDeviation: number(0.5, { min: 1e-100 }),
    /** The radians of the wave along x over the whole extent. */
    xFreq: number(60),
    /** The same along y. */
    yFreq: number(30),
    /** The same along z. */
    zFreq: number(40),
    /** The amplitude of the wave along x. */
    xMag: number(10),
    /** The same along y. */
    yMag: number(18),
    /** The same along z. */
    zMag: number(5),
    /** Keeps one point in this many along each axis. */
    subsampleRate: integer(1, { min: 1 }),
  },
  validate({ wholeExtent }) {
    const last = [1, 3, 5].find((side) => wholeExtent[side] < wholeExtent[side - 1]);
    if (last === undefined) return;
    throw new CatalyzeError(`"wholeExtent" ends before it starts along ${"xyz"[last >> 1]}.`, {
      path: ["wholeExtent", last],
      remedy: "Give [first x, last x, first y, last y, first z, last z].",
    });
  },
  execute(properties, context): Image {
    const { wholeExtent: full, center, standardDeviation, subsampleRate: rate } = properties;
    const wholeExtent = full.map((index) => Math.trunc(index / rate) + 0) as unknown as Extent;
    const extent = splitExtent(wholeExtent, context.rank, context.size);
    const dimensions = pointDimensions(extent);
    const points = dimensions[0] * dimensions[1] * dimensions[2];
    const remedy = 'Give a smaller "wholeExtent", or use more ranks.';
    checkOutputSize(points, "points on one rank", remedy, MAX_POINTS_PER_RANK);
    const waves = [
      (x: number) => properties.xMag * Math.sin(properties.xFreq * x),
      (y: number) => properties.yMag * Math.sin(properties.yFreq * y),
      (z: number) => properties.zMag * Math.cos(properties.zFreq * z),
    ];
    const profiles = dimensions.map((length, axis): Profile => {
      const span = full[2 * axis + 1] - full[2 * axis] || 1;
      const offsets = new Float64Array(length).map(
        (_, at) => (center[axis] - rate * (extent[2 * axis] + at)) / span,
      );
      return {
        bell: offsets.map((offset) => Math.exp(-0.5 * (offset / standardDeviation) ** 2)),
        wave: offsets.map(waves[axis]),
      };
    });
    const values = context.empty(Float32Array, points);
    fill(values, profiles, properties.maximum);
    const pointData = [dataArray("RTData", values, 1, ["scalars"])];
    if (context.size > 1) pointData.push(dataArray(GHOST_ARRAY, sharedPoints(extent, wholeExtent, context)));
    return {
      kind: "image",
      extent,
      wholeExtent,
      origin: [0, 0, 0],
      spacing: [rate, rate, rate],
      direction: IDENTITY,
      pointData,
      cellData: [],
      fieldData: [],
    };
  },
});

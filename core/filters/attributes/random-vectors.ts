import { dataArray, type Floats } from "../../data/array.ts";
import { withPointData } from "../../data/attributes.ts";
import { pointCount } from "../../data/counts.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import { eachPointBlock } from "../../kernels/arrays/blocks.ts";
import { scramble } from "../../kernels/math/random.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { number } from "../../pipeline/property-types.ts";

/** The step between the states of a SplitMix generator (Steele, Lea and Flood, 2014). */
const GOLDEN = 0x9e3779b9 | 0;

const position = new Float64Array(3);
const positionWords = new Int32Array(position.buffer);

/** A number from -1 to 1. */
const draw = (state: number): number => scramble(state) / 2 ** 31;

/** Directions come from points in a disk, with no sine or cosine (Marsaglia, 1972). */
function fillVectors(xyz: Floats, target: Float32Array, slowest: number, fastest: number): void {
  for (let at = 0; at < xyz.length; at += 3) {
    // Adding zero turns -0 into 0.
    for (let axis = 0; axis < 3; axis++) position[axis] = xyz[at + axis] + 0;
    let state = 0;
    for (let word = 0; word < 6; word++) state = scramble((state + GOLDEN) ^ positionWords[word]);
    const speed = slowest + ((fastest - slowest) * (draw(state) + 1)) / 2;
    let u = 1;
    let v = 1;
    while (u * u + v * v >= 1) {
      u = draw((state + GOLDEN) | 0);
      state = (state + 2 * GOLDEN) | 0;
      v = draw(state);
    }
    const square = u * u + v * v;
    const across = 2 * speed * Math.sqrt(1 - square);
    target[at] = u * across;
    target[at + 1] = v * across;
    target[at + 2] = speed * (1 - 2 * square);
  }
}

/**
 * Adds the point array "BrownianVectors", of random direction and length. Each vector follows from its point's
 * position, so blocks and ranks agree where they meet, and their number changes nothing.
 */
export const RandomVectors = defineFilter({
  name: "RandomVectors",
  memory: "attributes",
  properties: {
    /** The least length. */
    minimumSpeed: number(0, { min: 0 }),
    /** The greatest length. */
    maximumSpeed: number(1, { min: 0 }),
  },
  validate({ minimumSpeed, maximumSpeed }) {
    if (minimumSpeed <= maximumSpeed) return;
    throw new CatalyzeError(`"minimumSpeed" is above "maximumSpeed", which is ${maximumSpeed}.`, {
      path: ["minimumSpeed"],
      remedy: 'Raise "maximumSpeed".',
    });
  },
  execute(input, { minimumSpeed, maximumSpeed }, context) {
    const vectors = context.empty(Float32Array, 3 * pointCount(input));
    eachPointBlock(input, context, (xyz, start) =>
      fillVectors(xyz, vectors.subarray(3 * start), minimumSpeed, maximumSpeed),
    );
    return withPointData(input, dataArray("BrownianVectors", vectors, 3, ["vectors"]));
  },
});

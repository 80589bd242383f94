import { between, column } from "../color/curves.ts";
import type { ColorTable } from "../color/scale.ts";
import type { Actor } from "../scene/actors.ts";
import { diagonalOf } from "../scene/space.ts";

/** Steps along the diagonal of the data. Between these limits, a step is one cell long. */
const STEPS = { least: 128, most: 1024 };
/** Fragments along that diagonal, when other things may lie within the volume. */
const STRETCHES = 48;

/** How a volume glows and absorbs at each value, and how finely it is sampled. It is the same on every rank. */
export class Medium {
  /** For each colour of the table, the optical depth of a unit of length. `NaN` is clear. */
  readonly extinctions: Float64Array;
  readonly stepLength: number;
  readonly stepsPerFragment: number;

  constructor(
    { style, bounds }: Actor,
    readonly table: ColorTable,
    cellSize: number,
    isAlone: boolean,
  ) {
    const diagonal = diagonalOf(bounds);
    const { opacityPoints, opacity, opacityUnitDistance = diagonal / 16 } = style;
    const stops = opacityPoints
      ? column(opacityPoints, 2, 0).map((value) => Math.max(-1e9, table.scale.position(value)))
      : [0, 1];
    const opacities = opacityPoints ? column(opacityPoints, 2, 1) : [0, 1];
    const count = table.colors.length;
    this.extinctions = new Float64Array(count + 1);
    for (let index = 0; index < count; index++) {
      const [before, after, share] = between(stops, index / (count - 1));
      const alpha = opacity * (opacities[before] + share * (opacities[after] - opacities[before]));
      this.extinctions[index] = -Math.log(1 - Math.min(alpha, 0.9999)) / opacityUnitDistance;
    }
    const steps = Math.min(STEPS.most, Math.max(STEPS.least, diagonal / cellSize));
    this.stepLength = diagonal / steps;
    this.stepsPerFragment = isAlone ? Infinity : Math.round(steps / STRETCHES);
  }
}

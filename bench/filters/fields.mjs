// The arrays on the generated datasets, as functions of position in the unit cube.

/** @typedef {Float32ArrayConstructor | Float64ArrayConstructor} FloatClass */
/** @typedef {FloatClass | Int32ArrayConstructor | Int16ArrayConstructor | Uint8ArrayConstructor} NumberClass */
/** @typedef {Float32Array | Float64Array} Floats */

/**
 * @typedef {object} Recipe
 * @property {number} scale Multiplies the number of cells.
 * @property {NumberClass} Values The type of every array.
 * @property {FloatClass} Coordinates The type of explicit points.
 */

const TURNS = 4 * Math.PI;
const PHASE = 0.1;

/** Two periods of a gyroid, whose level sets are dense and evenly spread. */
/** @type {(x: number, y: number, z: number) => number} */
export function gyroid(x, y, z) {
  const a = TURNS * x + PHASE;
  const b = TURNS * y + PHASE;
  const c = TURNS * z + PHASE;
  return Math.sin(a) * Math.cos(b) + Math.sin(b) * Math.cos(c) + Math.sin(c) * Math.cos(a);
}

/** @type {(points: Floats, Values: NumberClass, field?: typeof gyroid) => InstanceType<NumberClass>} */
export function scalarsAt(points, Values, field = gyroid) {
  const values = new Values(points.length / 3);
  for (let at = 0; at < values.length; at++)
    values[at] = field(points[3 * at], points[3 * at + 1], points[3 * at + 2]);
  return values;
}

/** A vortex about the cube's vertical axis, whose streamlines stay inside for long. */
/** @type {(points: Floats, Values: NumberClass) => InstanceType<NumberClass>} */
function vortexAt(points, Values) {
  const values = new Values(points.length);
  for (let at = 0; at < values.length; at += 3) {
    values[at] = 4 * (0.5 - points[at + 1]);
    values[at + 1] = 4 * (points[at] - 0.5);
    values[at + 2] = 0.2 + 0.1 * Math.sin(TURNS * points[at]);
  }
  return values;
}

/** The scalar "f" and the vector "v" at points, and the scalar "c" on cells. */
export function fieldsOn(
  /** @type {Floats} */ points,
  /** @type {number} */ cells,
  /** @type {Recipe} */ { Values },
) {
  return {
    pointData: { f: scalarsAt(points, Values), v: { values: vortexAt(points, Values), components: 3 } },
    cellData: { c: new Values(cells).map((_, cell) => 2 + Math.sin(cell / 50)) },
  };
}

// What the kernels know of one layer.
import type { Floats } from "../../data/array.ts";
import type { f64, i32 } from "../../kernels/chunks/numbers.ts";
import type { Canvas } from "./canvas.kernel.ts";
import { colorIndex, type PaletteCanvas } from "./palette.kernel.ts";

/** The floats of `corners` that each band has to itself. */
export const CORNER_ROOM = 64;

/** All that it takes to fill a primitive once it is projected. */
export interface Brush extends Canvas {
  /** The id of the first primitive. No other layer of the image has those that follow. */
  readonly firstId: i32;
  readonly opacity: f64;
  /** Room for the projected corners of a polygon. */
  readonly corners: Float32Array;
}

export interface DrawJob<P extends Floats> extends Brush {
  readonly xyz: Readonly<P>;
  readonly screen: Readonly<Float32Array>;
  readonly connectivity: Readonly<Int32Array>;
  /** The points that each primitive has. */
  readonly size: i32;
  /** Half the width of a line or a point, in pixels. */
  readonly radius: f64;
  /** The corners of a point of radius 1. */
  readonly outline: Readonly<Float64Array>;
  readonly outlineCorners: i32;
  /** See `Bins`. */
  readonly firsts: Readonly<Int32Array>;
  readonly boxes: Readonly<Float32Array>;
  readonly slices: i32;
  readonly starts: Readonly<Int32Array>;
  readonly members: Readonly<Int32Array>;
}

export interface ShadeJob<P extends Floats, V extends Floats> extends PaletteCanvas {
  readonly firstId: i32;
  readonly count: i32;
  readonly isOpaque: boolean;
  readonly xyz: Readonly<P>;
  readonly screen: Readonly<Float32Array>;
  readonly connectivity: Readonly<Int32Array>;
  readonly size: i32;
  readonly radius: f64;
  readonly sight: Readonly<Float64Array>;
  /** For where there is no field. */
  readonly color: i32;
  readonly values: Readonly<V>;
  readonly hasPointValues: boolean;
  readonly hasCellValues: boolean;
  /** The cell that each primitive came from. */
  readonly sources: Readonly<Int32Array>;
  readonly normals: Readonly<Float32Array>;
  readonly hasNormals: boolean;
  readonly lighting: Readonly<Float64Array>;
  readonly isLit: boolean;
}

/** The packed colour before lighting. `value` counts only if the field is on points. */
export function colorOf<P extends Floats, V extends Floats>(
  job: ShadeJob<P, V>,
  primitive: i32,
  value: f64,
): i32 {
  if (!job.hasPointValues && !job.hasCellValues) return job.color;
  return job.palette[colorIndex(job, job.hasCellValues ? job.values[job.sources[primitive]] : value)];
}

// A particle between two samples is a row of doubles. This says where each number stands, and what a result calls it.
import { type DataArray, dataArray, type Floats } from "../../../data/array.ts";
import type { Memory } from "../../../data/memory.ts";
import { floats } from "../../../data/values.ts";

export const POSITION = 0;
export const ID = 3;
export const SEED = 4;
/** Which release it belongs to, from 0, and the step and the time of that. */
export const RELEASE = 5;
export const BIRTH_STEP = 6;
export const BIRTH_TIME = 7;
export const CURL = 8;
export const SPIN = 11;
export const ROTATION = 12;
export const ROW = 13;

/** Some numbers of each row, as a view. */
export function columnOf(rows: Float64Array, name: string, first: number, components = 1): DataArray {
  return { ...dataArray(name, rows.subarray(first), components), tuples: rows.length / ROW, stride: ROW };
}

/** ParaView's arrays. There is one source, and a particle that meets an error ends, so two of them are always 0. */
export function arraysOfRows(
  rows: Float64Array,
  time: number,
  withVorticity: boolean,
  memory: Memory,
): DataArray[] {
  const count = rows.length / ROW;
  const numbers = (first: number): Floats => floats(columnOf(rows, "", first), memory);
  const spinning = (): DataArray[] => [
    columnOf(rows, "Vorticity", CURL, 3),
    columnOf(rows, "Rotation", ROTATION),
    columnOf(rows, "AngularVelocity", SPIN),
  ];
  return [
    // A long run with many seeds releases more particles than 32 bits can count.
    dataArray("ParticleId", BigInt64Array.from(numbers(ID), BigInt), 1, ["pedigreeIds"]),
    dataArray("ParticleSourceId", new Int8Array(count)),
    dataArray("InjectedPointId", new Int32Array(numbers(SEED))),
    dataArray("InjectionStepId", new Int32Array(numbers(BIRTH_STEP))),
    dataArray("ErrorCode", new Int32Array(count)),
    dataArray(
      "ParticleAge",
      numbers(BIRTH_TIME).map((birth) => time - birth),
    ),
    ...(withVorticity ? spinning() : []),
  ];
}

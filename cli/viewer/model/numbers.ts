import type { ValueType } from "../../../core/data/array.ts";
import { formatEnds, shortened } from "../../wording/units.ts";
import type { Range } from "./arrays.ts";

/** `type` is that of the array. Unit vectors in single precision have a length of 1, and no range. */
export function formatRange(range: Range, type?: ValueType): string {
  const isRounding = type === "Float32" && range[1] - range[0] <= 2 ** -22 * Math.abs(range[0]);
  const [from, to] = isRounding ? shortened(range, 6, 6).map(String) : formatEnds(range);
  return from === to ? from : `${from} to ${to}`;
}

/** The value at `share` of a range, to as many figures as `figures` of the range's width. */
export function valueAt([least, greatest]: Range, share: number, figures = 3): number {
  const value = least + share * (greatest - least);
  if (greatest <= least || value === 0) return value;
  const order = (size: number): number => Math.floor(Math.log10(Math.abs(size)));
  const digits = order(value) - order(greatest - least) + figures;
  return digits < 1 ? 0 : Number(value.toPrecision(Math.min(digits, 17)));
}

export function formatCost(milliseconds: number): string {
  if (milliseconds >= 999.5) return `${(milliseconds / 1000).toFixed(1)} s`;
  if (milliseconds < 0.05) return "<0.1 ms";
  return `${milliseconds.toFixed(milliseconds < 9.95 ? 1 : 0)} ms`;
}

import type { Vector3 } from "../../data/dataset.ts";
import type { Domain } from "../../kernels/locate/domain.ts";
import { gather } from "../../parallel/gather.ts";
import type { Ranks } from "../../parallel/statistics.ts";

/** Both as shares of the line: how exactly a crossing is placed, and how near two must be to count as one. */
const PRECISION = 1e-10;
const APART = 1e-6;

/**
 * Where a line passes from one cell into another, or into or out of the domain, as rising fractions from 0 to 1.
 * It bisects between even samples, so it misses a part of the domain that lies wholly between two samples outside.
 * Collective; only the first rank gets the answer.
 */
export function crossings(
  domain: Domain,
  start: Vector3,
  end: Vector3,
  samples: number,
  ranks: Ranks,
): number[] {
  const position = new Float64Array(3);
  function cellAt(along: number): number {
    for (let axis = 0; axis < 3; axis++) position[axis] = start[axis] + along * (end[axis] - start[axis]);
    const part = domain.find(position);
    return part < 0 ? -1 : part + domain.parts.length * domain.parts[part].locator.cell;
  }

  const own: number[] = [];
  function bisect(low: number, lowCell: number, high: number, highCell: number): void {
    if (lowCell === highCell) return;
    const middle = (low + high) / 2;
    if (high - low < PRECISION) {
      own.push(middle);
      return;
    }
    const middleCell = cellAt(middle);
    bisect(low, lowCell, middle, middleCell);
    bisect(middle, middleCell, high, highCell);
  }
  for (let sample = 0, before = cellAt(0); sample < samples; sample++) {
    const after = cellAt((sample + 1) / samples);
    bisect(sample / samples, before, (sample + 1) / samples, after);
    before = after;
  }

  const all = Float64Array.from(gather(own, ranks).flat()).sort();
  const distinct = all.filter((along, at) => along - (all[at - 1] ?? 0) > APART && 1 - along > APART);
  return [0, ...distinct, 1];
}

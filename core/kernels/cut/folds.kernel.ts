import type { Floats } from "../../data/array.ts";
import { triple } from "../cells/form.kernel.ts";
import type { i32 } from "../chunks/numbers.ts";

/**
 * Sets a one for each cell from `first` on that is an inverted cone, if it is a tetrahedron or a pyramid at all.
 * The volume under a bilinear base is that under its diagonals, at its mean height.
 * @range
 */
export function findFolds<V extends Floats>(
  xyz: Readonly<V>,
  offsets: Readonly<Int32Array>,
  ids: Readonly<Int32Array>,
  first: i32,
  folds: Uint8Array,
  start: i32,
  end: i32,
): void {
  for (let piece = start; piece < end; piece++) {
    const at = offsets[first + piece];
    const size = offsets[first + piece + 1] - at;
    folds[piece] = 0;
    if (size !== 4 && size !== 5) continue;
    const a = 3 * ids[at];
    const b = 3 * ids[at + 1];
    const c = 3 * ids[at + 2];
    const d = 3 * ids[at + size - 2];
    const apex = 3 * ids[at + size - 1];
    const volume = triple(
      xyz[c] - xyz[a],
      xyz[c + 1] - xyz[a + 1],
      xyz[c + 2] - xyz[a + 2],
      xyz[d] - xyz[b],
      xyz[d + 1] - xyz[b + 1],
      xyz[d + 2] - xyz[b + 2],
      4 * xyz[apex] - (xyz[a] + xyz[b] + xyz[c] + xyz[d]),
      4 * xyz[apex + 1] - (xyz[a + 1] + xyz[b + 1] + xyz[c + 1] + xyz[d + 1]),
      4 * xyz[apex + 2] - (xyz[a + 2] + xyz[b + 2] + xyz[c + 2] + xyz[d + 2]),
    );
    folds[piece] = Number(volume < 0);
  }
}

import { heap } from "../../core/data/memory.ts";
import { withoutDuplicateMarks } from "../../core/kernels/pieces/marks.ts";
import { shareOf } from "../../core/kernels/pieces/share.ts";

/** As a simulation gives it: with no ghost cells, and nothing to tell who owns a shared point. */
export function bareShare(data, rank, size) {
  const share = shareOf(data, rank, size);
  return "pointData" in share ? withoutDuplicateMarks(share, "POINTS", heap) : share;
}

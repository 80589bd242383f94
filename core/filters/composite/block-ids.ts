import { dataArray } from "../../data/array.ts";
import { withCellData } from "../../data/attributes.ts";
import { cellCount } from "../../data/counts.ts";
import type { Dataset } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";

/** ParaView gives the numbers of blocks and of levels the same name. Its bytes would wrap around at 256 blocks. */
export function withBlockId(data: Dataset, id: number, memory: Memory): Dataset {
  return withCellData(data, dataArray("BlockIdScalars", memory.empty(Int32Array, cellCount(data)).fill(id)));
}

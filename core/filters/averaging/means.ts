// Moves any array between a dataset's points and its cells.

import { componentOf, type DataArray, type Floats, withValues } from "../../data/array.ts";
import { type Association, arraysOf } from "../../data/attributes.ts";
import { cellCount, cellDimensions, pointCount, pointDimensions } from "../../data/counts.ts";
import { type Dataset, isStructured } from "../../data/dataset.ts";
import { GHOST_ARRAY, ghostsOf, HIDDEN_CELL } from "../../data/ghosts.ts";
import { classOf, type Memory } from "../../data/memory.ts";
import { selectArray } from "../../data/select.ts";
import { givesShape } from "../../data/shape-arrays.ts";
import { floats, interleaved } from "../../data/values.ts";
import { blend, isDiscrete, pickTuples } from "../../kernels/arrays/transfer.ts";
import { windowMeans } from "../../kernels/arrays/window-means.ts";
import { CellCursor } from "../../kernels/cells/cell-cursor.ts";
import { listJob, refuseFault } from "../../kernels/cells/cell-job.ts";
import { inChunks, sharedMemory } from "../../kernels/chunks/in-chunks.ts";
import { cellToPoint } from "../../kernels/meshes/cell-to-point.ts";
import { toUnstructured } from "../../kernels/meshes/to-unstructured.ts";
import { averageCells, CHUNK_CELLS } from "./cell-means.kernel.ts";

/** Ghost marks, identifiers, degrees and weights describe the very points or cells that they are on, so they stay there. */
export function staysInPlace(array: DataArray): boolean {
  return array.name === GHOST_ARRAY || givesShape(array) || array.roles.some((role) => role.endsWith("Ids"));
}

/** The arrays with these names, or else all that can move. */
export function arraysToMove(
  data: Dataset,
  association: Association,
  names?: readonly string[],
): DataArray[] {
  for (const name of names ?? []) selectArray(data, { name, association });
  return arraysOf(data, association).filter(
    (array) => !staysInPlace(array) && (names?.includes(array.name) ?? true),
  );
}

/** Gives each point the mean of the cells around it, as floats. Text comes from one of those cells. */
export function meanAtPoints(data: Dataset, array: DataArray, memory: Memory): DataArray {
  if (array.type === "String") {
    const owners = memory.empty(Int32Array, pointCount(data)).fill(-1);
    const cursor = new CellCursor(data);
    for (let cell = cursor.count - 1; cell >= 0; cell--)
      for (let corner = cursor.moveTo(cell).size - 1; corner >= 0; corner--)
        owners[cursor.point(corner)] = cell;
    return pickTuples(array, owners, memory);
  }
  if (!isStructured(data) || ghostsOf(data, "CELLS", memory)?.some((bits) => bits & HIDDEN_CELL))
    return cellToPoint(data, array, memory);
  const values = floats(array, memory);
  const means: Floats = memory.empty(classOf(values), pointCount(data) * array.components);
  windowMeans(values, cellDimensions(data.extent), means, pointDimensions(data.extent), array.components);
  return withValues(array, means);
}

/** Gives each cell the mean of its points, in the array's own type. */
export function meanAtCells(data: Dataset, array: DataArray, memory: Memory): DataArray {
  if (isDiscrete(array)) return modeAtCells(data, array, memory);
  if (!isStructured(data)) {
    const cells = listJob(toUnstructured(data, memory).cells, array.tuples, memory);
    return blend(array, cells.cells, sharedMemory(memory), (values, means) => {
      const job = { ...cells, values, components: array.components, means };
      inChunks({ averageCells }, job, Math.ceil(cells.cells / CHUNK_CELLS), memory);
      refuseFault(cells, data);
    });
  }
  return blend(array, cellCount(data), memory, (values, means) =>
    windowMeans(values, pointDimensions(data.extent), means, cellDimensions(data.extent), array.components),
  );
}

/** Gives each cell the tuple that most of its points have, going by the first component. The least wins a tie. */
export function modeAtCells(data: Dataset, array: DataArray, memory: Memory): DataArray {
  const values = interleaved(componentOf(array, 0), memory);
  const cursor = new CellCursor(data);
  const chosen = memory.empty(Int32Array, cursor.count).fill(-1);
  for (let cell = 0; cell < cursor.count; cell++) {
    const { ids, start, size } = cursor.moveTo(cell);
    let most = 0;
    for (let at = start; at < start + size - Math.max(0, most - 1); at++) {
      const value = values[ids[at]];
      let votes = 1;
      for (let other = at + 1; other < start + size; other++) if (values[ids[other]] === value) votes++;
      if (votes < most || (votes === most && !(value < values[chosen[cell]]))) continue;
      most = votes;
      chosen[cell] = ids[at];
    }
  }
  return pickTuples(array, chosen, memory);
}

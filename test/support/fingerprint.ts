// Compares what several ranks give together with what one rank gives.
import { leavesOf } from "../../core/data/composite.ts";
import { ghostsOf, UNOWNED_CELL } from "../../core/data/ghosts.ts";
import { heap } from "../../core/data/memory.ts";
import { interleaved } from "../../core/data/values.ts";
import { cellList, pointList } from "./grids.ts";

const weightAt = ([x, y, z]) => 2 + Math.sin(13.1 * x + 7.7 * y + 5.3 * z + 0.4);

/**
 * Sums that do not depend on the order of cells or on who holds them, but move when a cell is lost or doubled, or a
 * value is in the wrong place. Points count through their cells, since pieces share them.
 */
export function fingerprint(outputs) {
  const sums = {};
  const add = (key, value) => {
    sums[key] = (sums[key] ?? 0) + (Number.isFinite(value) ? value : 1e3);
  };
  const reader = (arrays, place) => {
    const lists = arrays
      .filter(({ name, type }) => name !== "vtkGhostType" && type !== "String")
      .map((array) => [`${place} ${array.name}`, array.components, interleaved(array, heap)]);
    return (id, weight) => {
      for (const [key, components, values] of lists)
        for (let at = 0; at < components; at++)
          add(key, (1 + at) * weight * Number(values[id * components + at]));
    };
  };
  for (const leaf of outputs.flatMap(leavesOf)) {
    if (leaf.kind === "table") {
      const addRow = reader(leaf.rowData, "column");
      for (let row = 0; row < (leaf.rowData[0]?.tuples ?? 0); row++) addRow(row, 1 + row);
      continue;
    }
    const [addPoint, addCell] = [reader(leaf.pointData, "point"), reader(leaf.cellData, "cell")];
    const weights = pointList(leaf).map(weightAt);
    const ghosts = ghostsOf(leaf, "CELLS", heap);
    const cells = cellList(leaf);
    const marks = ghostsOf(leaf, "POINTS", heap);
    const used = new Set(cells.flatMap(({ ids }) => ids));
    for (const [id, weight] of weights.entries()) {
      if (used.has(id) || marks?.[id]) continue;
      add("bare points", weight);
      addPoint(id, weight);
    }
    for (const [cell, { ids }] of cells.entries()) {
      if (ghosts?.[cell] & UNOWNED_CELL) continue;
      add("cells", 1);
      for (const id of ids) {
        add("corners", weights[id]);
        addPoint(id, weights[id]);
        addCell(cell, weights[id]);
      }
    }
  }
  return sums;
}

/** The names of the sums that differ. */
export function differences(actual, expected, tolerance = 1e-5) {
  return Object.keys({ ...actual, ...expected }).filter(
    (key) => !(Math.abs(actual[key] - expected[key]) <= tolerance * Math.max(1, Math.abs(expected[key]))),
  );
}

import { checkGrid } from "../data/check.ts";
import { type DataObject, isComposite, type UnstructuredGrid } from "../data/dataset.ts";
import { CatalyzeError, isCatalyzeError } from "../diagnostics/problem.ts";
import type { Warn } from "./reading.ts";
import { type Trimmed, withoutSurplusPoints } from "./surplus-points.ts";

function surplusWarning({ cells, types }: UnstructuredGrid, trimmed: Trimmed, file: string): CatalyzeError {
  const { grid, count, first } = trimmed;
  const [listed, used] = [cells, grid.cells].map(({ offsets }) => offsets[first + 1] - offsets[first]);
  const others = count > 1 ? ` The same goes for ${count - 1} more.` : "";
  return new CatalyzeError(
    `Cell ${first} lists ${listed} points, but its type ${types[first]} has ${used}, so the rest are left out.${others}`,
    {
      place: { file },
      remedy: "If they are mid-side nodes that should count, give the cells a quadratic type.",
    },
  );
}

/**
 * What was read from a file, once it is checked. The remedy is for a file's owner and not for an adaptor's author.
 * The leaves of a composite were checked thoroughly as each was read.
 */
export function checkedContent<Data extends DataObject>(data: Data, file: string, warn: Warn): Data {
  try {
    checkGrid(data, !isComposite(data));
    return data;
  } catch (error) {
    if (!isCatalyzeError(error)) throw error;
    const trimmed = data.kind === "unstructured" && withoutSurplusPoints(data);
    if (trimmed) {
      const grid = checkedContent(trimmed.grid, file, warn);
      warn("surplus points", () => surplusWarning(data, trimmed, file));
      return grid as Data;
    }
    const remedy = "The file is damaged, or the program that wrote it has a fault. VTK counts points from 0.";
    throw new CatalyzeError(error.reason, { place: { file }, remedy });
  }
}

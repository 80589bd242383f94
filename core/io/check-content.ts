import { checkGrid } from "../data/check.ts";
import { type DataObject, isComposite } from "../data/dataset.ts";
import { CatalyzeError, isCatalyzeError } from "../diagnostics/problem.ts";

/**
 * Checks what was read from a file, with a remedy for a file's owner and not for an adaptor's author.
 * The leaves of a composite were checked thoroughly as each was read.
 */
export function checkContent(data: DataObject, file: string): void {
  try {
    checkGrid(data, !isComposite(data));
  } catch (error) {
    if (!isCatalyzeError(error)) throw error;
    const remedy = "The file is damaged, or the program that wrote it has a fault. VTK counts points from 0.";
    throw new CatalyzeError(error.reason, { place: { file }, remedy });
  }
}

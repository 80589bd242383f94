// One file may hold several times: VTK lists them in `TimeValues`, and writes the arrays or the pieces of each.
import { quote } from "../../diagnostics/problem.ts";
import { parseNumber } from "../text-scanner.ts";
import type { XmlElement } from "./elements.ts";

export function timesOf(grid: XmlElement): number[] {
  const text = grid.keyword("TimeValues");
  const times = text?.split(/\s+/).map(parseNumber) ?? [];
  if (times.every(Number.isFinite)) return times as number[];
  throw grid.problem(`TimeValues is ${quote(text)}.`, "Give a number for each time.");
}

const stepsOf = (element: XmlElement): number[] | undefined =>
  element.keyword("TimeStep")?.split(/\s+/).map(Number);

function hasLaterSteps(element: XmlElement): boolean {
  return stepsOf(element)?.some((step) => step > 0) || element.children.some(hasLaterSteps);
}

function keepChildren(parent: XmlElement, kept: readonly XmlElement[]): void {
  parent.children.length = 0;
  for (const child of kept) parent.children.push(child);
}

function dropOtherSteps(parent: XmlElement, index: number): void {
  keepChildren(
    parent,
    parent.children.filter((child) => stepsOf(child)?.includes(index) ?? true),
  );
  // VTK gives field data the step 0, and means all.
  for (const child of parent.children) if (child.name !== "FieldData") dropOtherSteps(child, index);
}

/** Takes the elements of all other times out of `grid`. */
export function keepOneTime(grid: XmlElement, index: number): void {
  const { length } = timesOf(grid);
  if (length < 2) return;
  // Inline, VTK writes all pieces anew for each time, and gives every array the step 0.
  const pieces = grid.all("Piece");
  if (hasLaterSteps(grid) || pieces.length < 2) {
    dropOtherSteps(grid, hasLaterSteps(grid) ? index : 0);
    return;
  }
  const each = pieces.length / length;
  if (!Number.isInteger(each)) {
    const reason = `There are ${length} TimeValues, but ${pieces.length} pieces, which do not say which is theirs.`;
    throw grid.problem(reason, "Write one file for each time.");
  }
  keepChildren(grid, [...grid.all("FieldData"), ...pieces.slice(index * each, (index + 1) * each)]);
}

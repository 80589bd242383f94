// Two outputs never share a file, since each would replace what the other has written.

import { CatalyzeError, formatProblem, quote } from "../diagnostics/problem.ts";
import { resolve } from "../platform/path.ts";
import type { PipelineNode } from "./declaration.ts";
import { describeNode } from "./execute.ts";
import { isOfStep, PLACEHOLDER } from "./file-name.ts";
import { scheduleOf } from "./timetable.ts";

/** All ways to put the step in a name count as one: `%t` and `%04t` give the same from step 1000 on. */
function filesOf({ declaration, properties }: PipelineNode, folder: string): string[] {
  const { fileName } = properties;
  const patterns = declaration.files?.(properties) ?? (typeof fileName === "string" ? [fileName] : []);
  return patterns.map((pattern) =>
    resolve(
      folder,
      pattern.replace(PLACEHOLDER, (found) => (isOfStep(found) ? "%t" : found)),
    ),
  );
}

/** One writer may go on with the series of another, at another frequency. */
function endsBefore(first: PipelineNode, second: PipelineNode): boolean {
  return (scheduleOf(first).endStep ?? Infinity) < (scheduleOf(second).startStep ?? -Infinity);
}

/** Throws if one of `writers` has a file of an earlier one, or of the `others`. */
export function checkFiles(
  writers: readonly PipelineNode[],
  others: readonly PipelineNode[],
  folder: string,
): void {
  const earlier = [...others];
  for (const writer of new Set(writers)) {
    const rivals = earlier.filter((other) => !endsBefore(other, writer) && !endsBefore(writer, other));
    earlier.push(writer);
    for (const file of filesOf(writer, folder)) {
      const owner = rivals.find((other) => filesOf(other, folder).includes(file));
      if (!owner) continue;
      throw new CatalyzeError(
        `${describeNode(writer)} would write ${quote(file.split("/").pop())}, as another output does.`,
        {
          place: writer.place,
          remedy: `Give it another "fileName". The other is this one:\n${formatProblem(describeNode(owner), { place: owner.place })}`,
        },
      );
    }
  }
}

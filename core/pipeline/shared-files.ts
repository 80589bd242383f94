// Two outputs never share a file, since each would replace what the other has written.
import { CatalyzeError, formatProblem, quote } from "../diagnostics/problem.ts";
import { resolve } from "../platform/path.ts";
import type { PipelineNode } from "./declaration.ts";
import { describeNode } from "./execute.ts";
import { isOfStep, PLACEHOLDER } from "./file-name.ts";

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

/** Throws if one of `writers` has a file of an earlier one, or of the `others`. */
export function checkFiles(
  writers: readonly PipelineNode[],
  others: readonly PipelineNode[],
  folder: string,
): void {
  const owners = new Map(others.flatMap((other) => filesOf(other, folder).map((file) => [file, other])));
  for (const writer of new Set(writers)) {
    for (const file of filesOf(writer, folder)) {
      const owner = owners.get(file);
      owners.set(file, writer);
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

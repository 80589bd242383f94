// The words of `--input [NAME=]FILE...`.
import { existsSync } from "node:fs";
import { CatalyzeError, isCatalyzeError, quote } from "../../core/diagnostics/problem.ts";
import { expandPattern } from "./file-names.ts";

const DEFAULT_INPUT = "input";

/** Commander joins the values of all `--input` flags into one list. The words as typed tell them apart again. */
export function groupByFlag(values: readonly string[], words: readonly string[]): string[][] {
  const groups: string[][] = [];
  let inGroup = false;
  let next = 0;
  for (const word of words) {
    if (word.startsWith("-")) inGroup = word === "--input";
    if (word === "--input" || word.startsWith("--input=")) groups.push([]);
    const isValue = word === `--input=${values[next]}` || (inGroup && word === values[next]);
    if (isValue) groups[groups.length - 1].push(values[next++]);
  }
  return groups;
}

/**
 * The files of each input. `groups` has the words after each `--input`, where a name holds until the next one.
 * A path that exists, such as `Re=100/flow.vti`, is never taken for a name and a file.
 */
export function parseInputs(groups: readonly (readonly string[])[]): Map<string, string[]> {
  const inputs = new Map<string, string[]>();
  for (const words of groups) {
    let name = DEFAULT_INPUT;
    for (const word of words) {
      const named = existsSync(word) ? null : /^([^=/\\]+)=(.*)$/s.exec(word);
      name = named?.[1] ?? name;
      const pattern = named?.[2] ?? word;
      const files = inputs.get(name) ?? [];
      if (pattern) for (const file of expandPattern(pattern)) files.push(file);
      inputs.set(name, files);
    }
  }
  for (const [name, files] of inputs) {
    if (files.length > 0) continue;
    throw new CatalyzeError(`The input ${quote(name)} has no file.`, {
      remedy: `Write --input ${name}=FILE.`,
    });
  }
  return inputs;
}

/** In a replay, the simulation's inputs are the files on the command line. */
export function explainMissingInput(error: unknown): unknown {
  if (!isCatalyzeError(error) || error.details.missingInput === undefined) return error;
  const { missingInput: name, remedy } = error.details;
  const flag = `--input ${name === DEFAULT_INPUT ? "" : `${name}=`}FILE`;
  return new CatalyzeError(error.reason, {
    ...error.details,
    remedy: `${remedy} To give it a file, add ${flag}.`,
  });
}

// What `--grids` and `--exact` did to a build, in sentences.
import { quoteAll } from "../../../core/diagnostics/problem.ts";
import { formatBytes } from "../../wording/units.ts";
import type { GuardedCode, Narrowing } from "../targets/measurement.ts";

/** The flags that stand for it, wherever its kinds came from. */
export function flagsOf({ grids, exact }: Pick<Narrowing, "grids" | "exact">): string {
  return [grids && `--grids ${grids.join(",")}`, exact && "--exact"].filter(Boolean).join(" ");
}

export function describeChoices({ choicesLeftOut }: Narrowing, algorithm: string): string[] {
  const properties = Object.entries(choicesLeftOut[algorithm] ?? {});
  const choices = properties.map(
    ([name, values]) => `${name} ${values.map((value) => JSON.stringify(value)).join(" or ")}`,
  );
  return choices.length > 0 ? [`${algorithm} refuses ${choices.join(", ")}.`] : [];
}

export function describeKinds({ kinds }: Narrowing, algorithm: string): string[] {
  return Object.hasOwn(kinds, algorithm) && kinds[algorithm].length > 0
    ? [`${algorithm} may be given ${quoteAll(kinds[algorithm])} data.`]
    : [];
}

export function describeGuard({ cases, keptAs }: GuardedCode): string {
  return `code for ${cases.join(" or ")} ${keptAs ? `stays, as ${keptAs}` : "is left out"}`;
}

export function describeNarrowing(narrowing: Narrowing): string[] {
  const { saved, choicesLeftOut, usesLeftOut } = narrowing;
  const effect = saved > 0 ? `leaves out ${formatBytes(saved)}` : "finds nothing to leave out";
  return [
    `${flagsOf(narrowing)} ${effect}.`,
    ...Object.keys(choicesLeftOut).flatMap((algorithm) => describeChoices(narrowing, algorithm)),
    ...(usesLeftOut.length > 0 ? [`The runtime refuses ${usesLeftOut.join(", ")}.`] : []),
  ];
}

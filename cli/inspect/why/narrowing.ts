// What `why` says of a build with `--grids` or `--exact`.
import { CatalyzeError, quote } from "../../../core/diagnostics/problem.ts";
import { KIND_WORDS } from "../../../core/narrowing/guard.ts";
import { isRecord } from "../../../core/text/json.ts";
import { describeChoices, describeGuard, describeKinds, flagsOf } from "../../builder/report/narrowing.ts";
import type { Narrowing } from "../../builder/targets/measurement.ts";

/** That of a stored report, if it has one. */
export function narrowingIn(report: unknown): Narrowing | undefined {
  const found = isRecord(report) ? report.narrowing : undefined;
  if (!isRecord(found) || !isRecord(found.kinds) || !isRecord(found.choicesLeftOut)) return undefined;
  return Array.isArray(found.guards) && Array.isArray(found.filesLeftOut)
    ? (found as unknown as Narrowing)
    : undefined;
}

/** The lines that follow the chain of a kept file. */
export function linesOn(path: string, name: string, narrowing: Narrowing): string[] {
  const guards = narrowing.guards.filter((guard) => guard.path === path);
  const own = new Set(guards.map((guard) => `Its ${describeGuard(guard)}.`));
  return [...describeKinds(narrowing, name), ...describeChoices(narrowing, name), ...own];
}

/** For a kind of data: each file that has code for it, and whether that stays. */
export function linesOnKind(name: string, { guards }: Narrowing): string[] {
  const words = Object.entries(KIND_WORDS).filter(([word, kinds]) => [word, ...kinds].includes(name));
  const about = guards.filter(({ cases }) => words.some(([word]) => cases.includes(`${word} data`)));
  return [...new Set(about.map((guard) => `${guard.path}: its ${describeGuard(guard)}`))];
}

export function narrowedAway(name: string, narrowing: Narrowing): CatalyzeError {
  return new CatalyzeError(`${quote(name)} is not in this build: ${flagsOf(narrowing)} leaves it out.`, {
    remedy: "Only other kinds of data, or other choices, lead to it.",
    failure: true,
  });
}

import type { CatalyzeError } from "../diagnostics/problem.ts";

/** A fault that is worded anew on every step must not fill the memory or the log. */
const MAX_REPORTS = 1000;

/** Passes each problem on once. Those that differ only in their numbers, such as the step, are the same problem. */
export function onceEach(report: (problem: CatalyzeError) => void): (problem: CatalyzeError) => void {
  const seen = new Set<string>();
  return (problem) => {
    const key = problem.reason.replace(/("[^"]*")|-?\d[\d.]*/g, "$1");
    if (seen.has(key) || seen.size >= MAX_REPORTS) return;
    seen.add(key);
    report(problem);
  };
}

// Whether a baseline is of the same build. Against that of another, any size could pass.
import { posix } from "node:path";
import { quote, quoteAll } from "../../../core/diagnostics/problem.ts";
import type { Baseline } from "./baseline.ts";
import { type Report, titleOf } from "./report.ts";

export interface Difference {
  readonly text: string;
  /** The baseline is of another build, and not of this one before a change. */
  readonly isOther: boolean;
}

function isWithin(some: readonly string[], all: readonly string[]): boolean {
  const known = new Set(all.map((name) => name.toLowerCase()));
  return some.every((name) => known.has(name.toLowerCase()));
}

/** Goes by the files' own names, so that a tree is still known after they have moved to other folders. */
function sharesFiles({ files, dropped }: Baseline, report: Report): boolean {
  const now = new Set([...report.files, ...report.dropped].map(({ path }) => posix.basename(path)));
  const then = [
    ...new Set([...files.map(({ path }) => path), ...dropped].map((path) => posix.basename(path))),
  ];
  const telling = then.filter((name) => !name.startsWith("index."));
  return 3 * telling.filter((name) => now.has(name)).length >= telling.length;
}

export function differencesOf(baseline: Baseline, report: Report): Difference[] {
  const found: Difference[] = [];
  const add = (then: string, now: string, isOther: boolean) =>
    found.push({ text: `The baseline ${then}, and this build ${now}.`, isOther });
  const { editions = report.editions, build: then = {} } = baseline;
  const now = report.build ?? {};
  const [isPart, isWhole] = [isWithin(editions, report.editions), isWithin(report.editions, editions)];
  if (!isPart || !isWhole)
    add(`is of ${quote(titleOf({ editions }))}`, `of ${quote(titleOf(report))}`, !isPart && !isWhole);
  if (then.tree && now.tree && then.tree !== now.tree)
    add(`is from the tree ${quote(then.tree)}`, `from ${quote(now.tree)}`, true);
  else if (!(then.tree && now.tree) && !sharesFiles(baseline, report))
    found.push({
      text: "The baseline may be from another tree: few of its files are in this one.",
      isOther: false,
    });
  if (then.platform && now.platform && then.platform !== now.platform)
    add(`is for ${then.platform}`, `for ${now.platform}`, true);
  if (then.external && now.external && String(then.external) !== String(now.external))
    add(`has ${quoteAll(then.external)} as "external"`, quoteAll(now.external), false);
  return found;
}

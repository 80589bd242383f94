import { CatalyzeError, type Place, quote, quoteAll } from "../../../core/diagnostics/problem.ts";
import { typedPath } from "../../host/typed-path.ts";
import { formatBytes } from "../../wording/units.ts";
import type { Edition } from "../manifest/edition.ts";
import type { Measure } from "../manifest/measures.ts";
import { type Baseline, readBaseline } from "./baseline.ts";
import { type Changes, changesSince } from "./changes.ts";
import { differencesOf } from "./likeness.ts";
import { bytesAllowed, type Limit, parseLimit } from "./limit.ts";
import { describeNarrowing } from "./narrowing.ts";
import { measuresOf, type Report } from "./report.ts";

export interface ReportFlags {
  readonly maxSize?: readonly string[];
  readonly baseline?: string;
  readonly maxGrowth?: readonly string[];
  readonly json?: boolean;
  readonly markdown?: string;
}

/** What a build is held to. */
export interface Limits {
  readonly size: readonly Limit[];
  readonly growth: readonly Limit[];
  readonly baseline?: Baseline;
  /** The baseline is known to be of this build, whatever has changed since. */
  readonly isSameBuild?: boolean;
  readonly notes?: readonly string[];
}

export interface Check {
  readonly origin: string;
  readonly place?: Place;
  readonly measure: Measure;
  readonly bytes: number;
  /** The most bytes that pass. */
  readonly limit: number;
  /** How the limit came about, where it is not a plain size. */
  readonly basis?: string;
  readonly passed: boolean;
}

/** A build, its checks, and how it differs from its baseline. */
export interface Verdict extends Changes {
  readonly report: Report;
  readonly checks: readonly Check[];
  readonly passed: boolean;
  readonly baseline?: Baseline;
  /** Why the baseline cannot stand for this build. Any of these fails it. */
  readonly objections: readonly string[];
  /** What a reader of the sizes must know. */
  readonly notes: readonly string[];
}

/** Later editions add to a build, so only the last one's budget can bind it. */
export function readLimits(
  flags: ReportFlags,
  editions: readonly Edition[],
  pipelines: readonly string[] = [],
): Limits {
  if (flags.maxGrowth && flags.baseline === undefined) {
    throw new CatalyzeError("--max-growth has nothing to compare with.", {
      remedy: "Add --baseline with the report.json of an earlier build.",
    });
  }
  const budgets = editions.map(({ name, budgets }) =>
    budgets.map(({ limit, ...rest }) =>
      parseLimit(limit, { ...rest, origin: `The budget of ${quote(name)}` }),
    ),
  );
  const maxSizes = (flags.maxSize ?? []).map((text) => parseLimit(text, { origin: "--max-size" }));
  const own = budgets.at(-1) ?? [];
  const isLifted = pipelines.length > 0 && own.length > 0;
  const size = [...(isLifted ? [] : own), ...maxSizes];
  const notes = isLifted ? [`${own[0].origin} is not checked, since a pipeline adds to that edition.`] : [];
  if (flags.baseline === undefined) return { size, growth: [], notes };
  const growth = (flags.maxGrowth ?? ["0"]).map((text) => parseLimit(text, { origin: "--max-growth" }));
  return { size, growth, notes, baseline: readBaseline(typedPath(flags.baseline)) };
}

/** A size that is missing is bad input, never zero. */
function sizeIn(holder: Pick<Report, "size">, measure: Measure, subject: string, place?: Place): number {
  const bytes = holder.size[measure];
  if (bytes !== undefined) return bytes;
  throw new CatalyzeError(`${subject} has no ${measure} size to check.`, {
    place,
    remedy: `It has ${quoteAll(measuresOf(holder))}. A bundle has "minified" and "gzip", and a CMake tree "source".`,
  });
}

export function judge(report: Report, { size, growth, baseline, isSameBuild, notes = [] }: Limits): Verdict {
  function check(limit: Limit, baseline?: Baseline): Check {
    const { origin, place, amount, measure = measuresOf(report)[0] } = limit;
    const bytes = sizeIn(report, measure, "This build", place);
    const share = limit.unit === "percent" ? `${amount}%` : undefined;
    let most = bytesAllowed(limit, report.full[measure] ?? 0);
    let basis = share && `${share} of the full build`;
    if (baseline) {
      const before = sizeIn(baseline, measure, "This baseline", { file: baseline.file });
      most = before + bytesAllowed(limit, before);
      basis = amount === 0 ? "the baseline" : `the baseline + ${share ?? formatBytes(amount)}`;
    }
    return { origin, place, measure, bytes, limit: most, basis, passed: bytes <= most };
  }

  const checks = [...size.map((limit) => check(limit)), ...growth.map((limit) => check(limit, baseline))];
  const differences = baseline ? differencesOf(baseline, report) : [];
  const objections = differences.filter(({ isOther }) => isOther && !isSameBuild).map(({ text }) => text);
  return {
    report,
    checks,
    passed: checks.every(({ passed }) => passed) && objections.length === 0,
    baseline,
    objections,
    notes: [
      ...(report.narrowing ? describeNarrowing(report.narrowing) : []),
      ...notes,
      ...differences.map(({ text }) => text).filter((text) => !objections.includes(text)),
    ],
    ...(baseline ? changesSince(baseline, report) : { changes: [], minorChanges: { files: 0, growth: 0 } }),
  };
}

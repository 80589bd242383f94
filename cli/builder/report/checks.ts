import { CatalyzeError, type Place, quote, quoteAll } from "../../../core/diagnostics/problem.ts";
import { formatBytes } from "../../wording/units.ts";
import type { Edition } from "../manifest/edition.ts";
import type { Measure } from "../manifest/measures.ts";
import { type Baseline, type Change, changesSince, readBaseline } from "./baseline.ts";
import { bytesAllowed, type Limit, parseLimit } from "./limit.ts";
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
export interface Verdict {
  readonly report: Report;
  readonly checks: readonly Check[];
  readonly passed: boolean;
  readonly baseline?: Baseline;
  readonly changes: readonly Change[];
}

/** Later editions add to a build, so only the last one's budget can bind it. */
export function readLimits(flags: ReportFlags, editions: readonly Edition[]): Limits {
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
  const size = [...(budgets.at(-1) ?? []), ...maxSizes];
  if (flags.baseline === undefined) return { size, growth: [] };
  const growth = (flags.maxGrowth ?? ["0"]).map((text) => parseLimit(text, { origin: "--max-growth" }));
  return { size, growth, baseline: readBaseline(flags.baseline) };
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

export function judge(report: Report, { size, growth, baseline }: Limits): Verdict {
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
  return {
    report,
    checks,
    passed: checks.every(({ passed }) => passed),
    baseline,
    changes: baseline ? changesSince(baseline, report) : [],
  };
}

import { CatalyzeError, type Place, quote } from "../../../core/diagnostics/problem.ts";
import { MEASURES, type Measure } from "../manifest/measures.ts";

/** A bound on a size, or on its growth. */
export interface Limit {
  /** Absent where the user named none, which means the build's first. */
  readonly measure?: Measure;
  readonly amount: number;
  readonly unit: "bytes" | "percent";
  /** The flag or key that set it. */
  readonly origin: string;
  readonly place?: Place;
}

const BYTES_PER_UNIT = new Map([
  ["b", 1],
  ["kb", 1e3],
  ["mb", 1e6],
  ["gb", 1e9],
  ["kib", 2 ** 10],
  ["mib", 2 ** 20],
  ["gib", 2 ** 30],
]);

const SYNTAX = /^(?:([a-z]+)\s*[:=]\s*)?(\d{1,15}(?:\.\d+)?|\.\d+)\s*([a-z]+|%)?$/;

/** Reads "60000", "60 kB", "64KiB" or "25%". Unless `measure` is given, "gzip:" or the like may go before it. */
export function parseLimit(
  written: string | number,
  source: Pick<Limit, "origin" | "place" | "measure">,
): Limit {
  const [, prefix, digits, unit = "b"] = SYNTAX.exec(String(written).trim().toLowerCase()) ?? [];
  const named = source.measure ? undefined : MEASURES.find((measure) => measure === prefix);
  const scale = unit === "%" ? 1 : BYTES_PER_UNIT.get(unit);
  const amount = Number(digits) * (scale ?? Number.NaN);
  // A fraction of a byte was surely meant as something else.
  if (Number.isNaN(amount) || prefix !== named || (unit === "b" && !Number.isInteger(amount))) {
    const prefixes = source.measure ? "" : ' For the gzipped size, put "gzip:" before it.';
    throw new CatalyzeError(`${source.origin} is ${quote(written)}, which is not a size.`, {
      place: source.place,
      remedy: `Write bytes, as in "60000", "60 kB" or "1.5 MiB", or a share, as in "25%".${prefixes}`,
    });
  }
  return { ...source, measure: source.measure ?? named, amount, unit: unit === "%" ? "percent" : "bytes" };
}

/** The limit in whole bytes, where a share is one of `whole`. */
export function bytesAllowed({ amount, unit }: Limit, whole: number): number {
  const exact = unit === "percent" ? (amount * whole) / 100 : amount;
  // In binary, 1.005 kB is a hair under 1005.
  return Math.floor(Number(exact.toPrecision(15)));
}

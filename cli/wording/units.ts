const PREFIXES = ["B", "kB", "MB", "GB"];

/** Decimal units, to about three figures. */
export function formatBytes(bytes: number): string {
  let value = bytes;
  let power = 0;
  for (; Math.abs(value) >= 999.5 && power < PREFIXES.length - 1; power++) value /= 1000;
  const decimals = power === 0 || Math.abs(value) >= 99.95 ? 0 : Math.abs(value) >= 9.995 ? 1 : 2;
  return `${value.toFixed(decimals)} ${PREFIXES[power]}`;
}

export function formatShare(part: number, whole: number): string {
  return `${(whole === 0 ? 0 : (100 * part) / whole).toFixed(1)}%`;
}

export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function formatGrowth(growth: number, format = formatBytes): string {
  return (growth > 0 ? "+" : "") + format(growth);
}

export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** To six figures, but a whole number in full. */
export function rounded(value: number): string {
  return String(Number.isSafeInteger(value) ? value : Number(value.toPrecision(6)));
}

/** The ends with at least `fewest` digits, and as many more as give the width between them to three or four. */
export function shortened([least, greatest]: readonly [number, number], fewest: number, most = 17): number[] {
  const size = Math.max(Math.abs(least), Math.abs(greatest));
  const shared = greatest > least ? Math.floor(Math.log10(size / (greatest - least))) || 0 : 0;
  const digits = Math.min(most, Math.max(fewest, shared + 4));
  return [least, greatest].map((end) => (Number.isSafeInteger(end) ? end : Number(end.toPrecision(digits))));
}

/** Past 15 digits, two ends differ only by rounding. */
export const formatEnds = (range: readonly [number, number]): string[] => shortened(range, 6, 15).map(String);

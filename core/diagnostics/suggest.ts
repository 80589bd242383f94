import { quote, quoteAll, refuse } from "./problem.ts";

/** Edits (insert, delete, replace, swap neighbours) that turn one word into the other. */
function editDistance(a: string, b: string): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], beforeLast[j - 2] + 1);
      }
    }
    beforeLast = last;
    last = row;
  }
  return last[b.length];
}

/** The known name that `name` is most likely a misspelling of, if any is close. */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  const typed = name.toLowerCase().slice(0, 100);
  const allowed = Math.max(1, Math.floor(typed.length / 3));
  let nearest: string | undefined;
  let least = allowed + 1;
  for (const candidate of known) {
    const lower = candidate.toLowerCase();
    const partOfIt = typed.length > 3 && lower.includes(typed);
    const distance = Math.min(editDistance(typed, lower), partOfIt ? allowed + 0.5 : least);
    if (distance < least) {
      nearest = candidate;
      least = distance;
    }
  }
  return nearest;
}

/** The opening of a remedy, `Did you mean "X"? `, or nothing when no name is close. */
export function didYouMean(name: string, known: Iterable<string>): string {
  const nearest = nearestName(name, known);
  return nearest ? `Did you mean ${quote(nearest)}? ` : "";
}

/** A misspelt name would otherwise leave a default in place, unnoticed. `lack` leads up to the name. */
export function checkNames(lack: string, names: readonly string[], known: readonly string[]): void {
  for (const name of names) {
    if (known.includes(name)) continue;
    refuse(`${lack} ${quote(name)}`, `${didYouMean(String(name), known)}The choices are ${quoteAll(known)}`);
  }
}

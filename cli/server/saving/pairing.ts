// Tells which member of an old object or list became which of a new one.
import { isDeepStrictEqual } from "node:util";
import { isRecord } from "../../../core/text/json.ts";

type Key = string | number;

/** A member that is new has no `from`, and one that is gone has no `to`. */
export interface Pair {
  readonly from?: Key;
  readonly to?: Key;
}

/** Items that are the same at both ends stay, and those between are paired in turn. */
function pairItems(old: readonly unknown[], wanted: readonly unknown[]): Pair[] {
  const shorter = Math.min(old.length, wanted.length);
  let [head, tail] = [0, 0];
  while (head < shorter && isDeepStrictEqual(old[head], wanted[head])) head++;
  while (head + tail < shorter && isDeepStrictEqual(old.at(-1 - tail), wanted.at(-1 - tail))) tail++;
  const longer = Math.max(old.length, wanted.length);
  return Array.from({ length: longer }, (_, at) => {
    const indexIn = ({ length }: readonly unknown[]): number | undefined => {
      if (at >= longer - tail) return length - (longer - at);
      return at < length - tail ? at : undefined;
    };
    return { from: indexIn(old), to: indexIn(wanted) };
  });
}

function isRenamed(old: unknown, wanted: unknown): boolean {
  if (!isRecord(old) || !isRecord(wanted)) return false;
  return isDeepStrictEqual(old, wanted) || (old.type !== undefined && old.type === wanted.type);
}

/** New keys come last. A node that has a new name and its old type keeps its place, and with that its comments. */
function pairKeys(keys: readonly Key[], old: object, wanted: object): Pair[] {
  const added = new Set(Object.keys(wanted).filter((key) => !Object.hasOwn(old, key)));
  const pairs = keys.map((from): Pair => {
    if (Object.hasOwn(wanted, from)) return { from, to: from };
    const to = [...added].find((key) => isRenamed(Reflect.get(old, from), Reflect.get(wanted, key)));
    if (to !== undefined) added.delete(to);
    return { from, to };
  });
  return [...pairs, ...Array.from(added, (to) => ({ to }))];
}

/** In the order of the new text. Each of `keys`, the old members, comes once and in its turn. */
export function pairMembers(keys: readonly Key[], old: object, wanted: object): Pair[] {
  return Array.isArray(old) && Array.isArray(wanted) ? pairItems(old, wanted) : pairKeys(keys, old, wanted);
}

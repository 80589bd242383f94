// Maps the members of what a pipeline holds.
import { under } from "../diagnostics/problem.ts";
import { isRecord } from "../text/json.ts";

export function mapMembers<Member, Mapped>(
  record: Readonly<Record<string, Member>>,
  map: (member: Member, key: string) => Mapped,
): Record<string, Mapped> {
  return Object.fromEntries(Object.entries(record).map(([key, member]) => [key, map(member, key)]));
}

/** Replaces each text in a value, at any depth. An error gets the path of its text. */
export function mapTexts(value: unknown, map: (text: string) => unknown): unknown {
  if (typeof value === "string") return map(value);
  const mapUnder = (member: unknown, key: string | number): unknown =>
    under(key, () => mapTexts(member, map));
  if (Array.isArray(value)) return value.map(mapUnder);
  return isRecord(value) && !ArrayBuffer.isView(value) ? mapMembers(value, mapUnder) : value;
}

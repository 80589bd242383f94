// Values as the text in a field, and back. Text that is no valid value passes as it is, for the runtime to refuse.
import { isRecord } from "../../../core/text/json.ts";
import type { CatalogProperty } from "../../inspect/catalog/catalog.ts";

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;

export const isNumeric = (property: CatalogProperty | undefined): boolean =>
  property?.type === "number" || property?.type === "integer";

export function isPlaceholder(value: unknown): value is string {
  return typeof value === "string" && /^\$\{[^{}]*\}$/.test(value);
}

export function toText(value: unknown): string {
  if (value === undefined || typeof value === "string") return value ?? "";
  const isFlat = Array.isArray(value) && !value.some((item) => Array.isArray(item) || isRecord(item));
  return isFlat ? value.join(", ") : JSON.stringify(value);
}

/** Also reads Fortran's `1.0D+05`. */
export function readNumber(typed: string): number | string | undefined {
  const text = typed.trim().replace("\u2212", "-");
  if (text === "") return undefined;
  const number = Number(text.replace(/d/i, "e"));
  return NUMBER.test(text) && Number.isFinite(number) ? number : text;
}

/** Numbers apart by commas or spaces, perhaps in brackets as Python prints them. */
export function readNumbers(typed: string): unknown {
  if (isPlaceholder(typed.trim())) return typed.trim();
  const items = typed.split(/[\s,;[\]()]+/).filter(Boolean);
  return items.length > 0 ? items.map(readNumber) : undefined;
}

/** A parameter's value, whose type nothing declares: JSON, or else text. */
export function readAnything(typed: string): unknown {
  if (typed.trim() === "") return undefined;
  try {
    return JSON.parse(typed);
  } catch {
    return readNumber(typed);
  }
}

/** The text that `readAnything` reads as this value. */
export function anyToText(value: unknown): string {
  if (value === undefined) return "";
  return readAnything(String(value)) === value ? String(value) : JSON.stringify(value);
}

/** "Contour by" for `contourBy`, and "Sample rate I" for `sampleRateI`. */
export function labelOf(name: string): string {
  const words = name.split(/(?<=[a-z])(?=[A-Z\d])|(?<=[A-Z])(?=[A-Z][a-z])/);
  const plain = words.map((word) => (/^[A-Z][a-z]/.test(word) ? word.toLowerCase() : word)).join(" ");
  return plain[0].toUpperCase() + plain.slice(1);
}

// Formats such as "Time: {time:.2f}", in the syntax that ParaView, Python and C++ share.
import { CatalyzeError, quote } from "../../diagnostics/problem.ts";

export type Label = (values: Readonly<Record<"time" | "step", number>>) => string;

const PIECE = /\{\{|\}\}|\{[^{}]*\}|[{}]|[^{}]+/g;
const FIELD = /^\{(time|step)(?::(?:(.)?([<>^]))?([-+ ])?(0)?(\d{1,2})?(?:\.(\d{1,2}))?([defg])?)?\}$/iu;

/** JavaScript rounds an exact half up, and C to the even digit. */
function roundedEvenly(value: number, digits: number, method: "toFixed" | "toExponential"): string {
  const isTie = new RegExp(`(\\.\\d{${digits}})(?<=[02468]\\.?)50*(e|$)`).test(value[method](100));
  return (isTie ? value * (1 - Number.EPSILON) : value)[method](digits);
}

function scientific(value: number, digits: number): string {
  return roundedEvenly(value, digits, "toExponential").replace(/(?<=e[+-])\d$/, "0$&");
}

function general(value: number, significant: number): string {
  const long = scientific(value, significant - 1);
  const exponent = Number(long.split("e")[1]);
  const plain = exponent >= -4 && exponent < significant;
  const text = plain ? roundedEvenly(value, Math.min(99, significant - 1 - exponent), "toFixed") : long;
  return text.replace(/(?:\.0*|(\.\d*?)0+)(?=e|$)/, "$1");
}

function digitsOf(value: number, style: string | undefined, precision: number | undefined): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : "inf";
  if (style === "d" || style === "f")
    return roundedEvenly(value, style === "d" ? 0 : (precision ?? 6), "toFixed");
  if (style === "e") return scientific(value, precision ?? 6);
  return style || precision !== undefined ? general(value, (precision ?? 6) || 1) : String(value);
}

function parseField(piece: string): Label {
  const [, name, fill = " ", align, plus = "-", zeros, width = 0, precision, style] = FIELD.exec(piece) ?? [];
  if (name !== "time" && name !== "step") {
    throw new CatalyzeError(`The format cannot hold ${quote(piece)}.`, {
      remedy:
        "It takes fields such as {time}, {time:.2f}, {time:8.1e} and {step:05d}. Double a brace to show it.",
    });
  }
  return (values) => {
    const sign = values[name] < 0 ? "-" : plus.replace("-", "");
    const digits = digitsOf(
      Math.abs(values[name]),
      style?.toLowerCase(),
      precision ? Number(precision) : undefined,
    );
    const shown = style && style < "a" ? digits.toUpperCase() : digits;
    const room = Math.max(0, Number(width) - sign.length - shown.length);
    if (zeros && !align) return sign + "0".repeat(room) + shown;
    const before = align === "<" ? 0 : align === "^" ? room >> 1 : room;
    return fill.repeat(before) + sign + shown + fill.repeat(room - before);
  };
}

export function parseLabel(format: string): Label {
  const [printf] = /%[\d.]*[efg]\b/.exec(format) ?? [];
  if (printf && !format.includes("{")) {
    throw new CatalyzeError(`${quote(printf)} would be shown as it is.`, {
      remedy: `Write {time:${printf.slice(1)}}.`,
    });
  }
  const parts = (format.match(PIECE) ?? []).map((piece): Label => {
    if (piece === "{{" || piece === "}}") return () => piece[0];
    return /[{}]/.test(piece) ? parseField(piece) : () => piece;
  });
  return (values) => parts.map((part) => part(values)).join("");
}

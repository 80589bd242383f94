// Formats such as "Time: {time:.2f}", in the syntax that ParaView, Python and C++ share.
import { CatalyzeError, quote } from "../../diagnostics/problem.ts";
import { numberFormat } from "../../text/number-format.ts";

export type Label = (values: Readonly<Record<"time" | "step", number>>) => string;

const PIECE = /\{\{|\}\}|\{[^{}]*\}|[{}]|[^{}]+/g;
const FIELD = /^\{(time|step)(?::(.*))?\}$/u;

function parseField(piece: string): Label {
  const [, name, format] = FIELD.exec(piece) ?? [];
  const write = numberFormat(format);
  if (!write || (name !== "time" && name !== "step")) {
    throw new CatalyzeError(`The format cannot hold ${quote(piece)}.`, {
      remedy:
        "It takes fields such as {time}, {time:.2f}, {time:8.1e} and {step:05d}. Double a brace to show it.",
    });
  }
  return (values) => write(values[name]);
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

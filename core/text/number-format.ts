// Formats such as "08.2f", in the syntax that ParaView, Python and C++ share.

const FORMAT = /^(?:(.)?([<>^]))?([-+ ])?(0)?(\d{1,2})?(?:\.(\d{1,2}))?([defg])?$/iu;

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

/** What writes a number in a format, which is what follows the colon of a field. Nothing, if that is no format. */
export function numberFormat(format = ""): ((value: number) => string) | undefined {
  const [found, fill = " ", align, plus = "-", zeros, width = 0, precision, style] =
    FORMAT.exec(format) ?? [];
  if (found === undefined) return undefined;
  return (value) => {
    const sign = value < 0 ? "-" : plus.replace("-", "");
    const digits = digitsOf(Math.abs(value), style?.toLowerCase(), precision ? Number(precision) : undefined);
    const shown = style && style < "a" ? digits.toUpperCase() : digits;
    const room = Math.max(0, Number(width) - sign.length - shown.length);
    if (zeros && !align) return sign + "0".repeat(room) + shown;
    const before = align === "<" ? 0 : align === "^" ? room >> 1 : room;
    return fill.repeat(before) + sign + shown + fill.repeat(room - before);
  };
}

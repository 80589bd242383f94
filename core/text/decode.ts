import { isUtf8 } from "node:buffer";
import { CatalyzeError, type Place } from "../diagnostics/problem.ts";

/** Gives the line and column of any character of a text, after one pass over it. */
export function placesIn(file: string, text: string): (offset: number) => Place {
  const starts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
  return (offset) => {
    let line = 0;
    for (let step = 2 ** 30; step >= 1; step /= 2) if (starts[line + step] <= offset) line += step;
    return { file, line: line + 1, column: offset - starts[line] + 1 };
  };
}

/** The line and column of a character. */
export function placeAt(file: string, text: string, offset: number): Place {
  return placesIn(file, text.slice(0, offset + 1))(offset);
}

/**
 * Decodes UTF-8 or UTF-16, with or without a byte-order mark. Unmarked UTF-16 shows by its zero bytes,
 * since every format that we read opens with an ASCII character. A code page cannot be told, so it is refused.
 */
export function decodeText(bytes: Uint8Array, file: string): string {
  const [first, second] = bytes;
  const bigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second > 0);
  const littleEndian = (first === 0xff && second === 0xfe) || (first > 0 && second === 0);
  const wide = bigEndian || littleEndian;
  const buffer = Buffer.from(wide ? bytes.subarray(0, bytes.length & ~1) : bytes);
  if (bigEndian) buffer.swap16();
  const text = buffer.toString(wide ? "utf16le" : "utf8").replace(/^\ufeff+/, "");
  if (wide ? text.includes("\0") : !isUtf8(buffer)) {
    throw new CatalyzeError("This is not UTF-8 or UTF-16 text.", {
      place: placeAt(file, text, text.indexOf(wide ? "\0" : "\ufffd")),
      remedy: "Save the file as UTF-8.",
    });
  }
  return text;
}

/** A name or a value in a data file: UTF-8 if it is valid as that, and else Latin-1, which loses no byte. */
export function decodeBytes(bytes: Buffer): string {
  return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
}

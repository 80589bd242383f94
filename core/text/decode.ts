import { isUtf8 } from "node:buffer";
import { CatalyzeError, type Place } from "../diagnostics/problem.ts";
import { placesIn } from "./places.ts";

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
  const evenLength = bytes.length - (bytes.length % 2);
  const buffer = Buffer.from(wide ? bytes.subarray(0, evenLength) : bytes);
  if (bigEndian) buffer.swap16();
  const text = buffer.toString(wide ? "utf16le" : "utf8").replace(/^\ufeff+/, "");
  const isValid = wide ? !text.includes("\0") : isUtf8(buffer);
  if (!isValid) {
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

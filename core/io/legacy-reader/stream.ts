// The keywords, counts and names of a legacy file, which are text even where its values are binary.
import { type CatalyzeError, quote, quoteAll } from "../../diagnostics/problem.ts";
import { didYouMean } from "../../diagnostics/suggest.ts";
import { decodeBytes } from "../../text/decode.ts";
import { parseNumber, TextScanner } from "../text-scanner.ts";

const LOOKAHEAD = 4096;

/** Undoes VTK's `%20`. Bytes that it did not escape stay as they are, so `text` must be their Latin-1. */
function unescapeBytes(text: string): string {
  const plain = text.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  return decodeBytes(Buffer.from(plain, "latin1"));
}

export class LegacyStream extends TextScanner {
  binary = false;
  /** The major version of the file. */
  version = 0;

  problem(reason: string, remedy?: string): CatalyzeError {
    return this.source.problem(reason, this.position, remedy);
  }

  /** Matches the bytes ahead, which may be binary, and stays where it is. */
  ahead(pattern: RegExp): RegExpExecArray | null {
    return pattern.exec(this.source.window(this.position, LOOKAHEAD).toString("latin1", 0, LOOKAHEAD));
  }

  /** Steps over the next word if it is this keyword. */
  accept(keyword: string): boolean {
    const [found] = this.ahead(new RegExp(`^[\\0- ]*${keyword}(?![!-\\xff])`, "i")) ?? [];
    this.position += found?.length ?? 0;
    return found !== undefined;
  }

  /** The next word in upper case, or "" at the end. Comments are no part of the format, but people add them. */
  keyword(): string {
    let word = this.word();
    for (; word.startsWith("#"); word = this.word()) this.line();
    return word.toUpperCase();
  }

  /** The next keyword, which must be one of `known`. */
  expect(...known: string[]): string {
    const keyword = this.keyword();
    if (known.includes(keyword)) return keyword;
    throw this.unexpected(keyword, known);
  }

  unexpected(keyword: string, known: readonly string[]): CatalyzeError {
    const choices = known.length > 1 ? `one of ${quoteAll(known)}` : quote(known[0]);
    if (!keyword) return this.problem(`The file ends where ${choices} should follow.`);
    if (this.binary && /[^ -~]/.test(keyword)) {
      return this.problem(
        "Binary data stands where a keyword should.",
        "Check the count and the type of the array before it.",
      );
    }
    return parseNumber(keyword) === undefined
      ? this.problem(`${quote(keyword)} cannot stand here.`, `${didYouMean(keyword, known)}Write ${choices}.`)
      : this.problem(
          `The number ${keyword} stands where a keyword should.`,
          "The list before it is longer than its count says. Correct the count.",
        );
  }

  /** A whole number, at least `least`. */
  count(what: string, least = 0): number {
    const word = this.word();
    const count = parseNumber(word) ?? Number.NaN;
    if (Number.isSafeInteger(count) && count >= least) return count;
    if (!word) throw this.problem(`The file ends before ${what}.`);
    throw this.problem(`${quote(word)} cannot be ${what}.`, `Give a whole number of at least ${least}.`);
  }

  /** Numbers that follow a keyword. They are text in a binary file too. */
  list(count: number, keyword: string, type: "Float64" | "Int32" = "Float64"): number[] {
    return Array.from(this.numbers(type, count, keyword));
  }

  name(): string {
    this.skipSpace();
    const start = this.position;
    if (!this.word()) throw this.problem("The file ends before the name of an array.");
    return this.#textFrom(start);
  }

  /** A whole line as one escaped text, which may be empty. The spaces that `isPadded` drops are unescaped ones. */
  escapedLine(isPadded = false): string {
    const start = this.position;
    const ahead = this.source.window(start, LOOKAHEAD);
    const lineBreak = this.source.indexOf(ahead.includes("\n") || !ahead.includes("\r") ? "\n" : "\r", start);
    this.position = lineBreak < 0 ? this.end : lineBreak + 1;
    return this.#textFrom(start, isPadded);
  }

  #textFrom(start: number, isPadded = false): string {
    const text = this.source.read(start, this.position - start).toString("latin1");
    return unescapeBytes(text.replace(isPadded ? /^[\0- ]+|[\0- ]+$/g : /\r*\n$|\r$/, ""));
  }
}

// The file that a pipeline is saved to. It overwrites only the very bytes that it has read or written.
import {
  accessSync,
  chmodSync,
  constants,
  existsSync,
  lstatSync,
  readFileSync,
  realpathSync,
  statSync,
} from "node:fs";
import { extname } from "node:path";
import { CatalyzeError } from "../../../core/diagnostics/problem.ts";
import { fileProblem } from "../../../core/diagnostics/system.ts";
import { writeAtomically } from "../../../core/io/output-file.ts";
import { matchName } from "../../../core/pipeline/property.ts";
import { isRecord, parseJson } from "../../../core/text/json.ts";
import { readTextFile } from "../../../core/text/json-file.ts";
import { carryOver } from "./carry-over.ts";
import { reviseJson } from "./revise.ts";

const EMPTY = '{\n  "nodes": {}\n}\n';

type Encoder = (text: string) => Buffer;

const ENCODERS: readonly Encoder[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(text, "utf16le"),
  (text) => Buffer.from(text, "utf16le").swap16(),
];

/** The encoder that turns `text` into `bytes`, with the byte-order mark that they have. */
function encoderOf(text: string, bytes: Buffer): Encoder {
  for (const encode of ENCODERS) {
    const encoded = encode(text);
    const mark = bytes.subarray(0, bytes.length - encoded.length);
    if (bytes.subarray(mark.length).equals(encoded))
      return (revised) => Buffer.concat([mark, encode(revised)]);
  }
  return ENCODERS[0];
}

/** A link that leads nowhere takes up its name too. */
function isTaken(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}

/** `path`, or else the first of `name-2.json`, `name-3.json` and so on that is free. */
export function freeName(path: string, reserved: readonly string[] = []): string {
  const extension = extname(path);
  const stem = path.slice(0, path.length - extension.length);
  let name = path;
  for (let count = 2; isTaken(name) || reserved.includes(name); count++)
    name = `${stem}-${count}${extension}`;
  return name;
}

/** Writes through a link, and keeps the permissions. */
function replace(path: string, bytes: Buffer): void {
  try {
    const target = realpathSync(path);
    accessSync(target, constants.W_OK);
    const { mode } = statSync(target);
    writeAtomically(target, (output) => output.write(bytes));
    chmodSync(target, mode);
  } catch (error) {
    throw fileProblem(error, "write", path);
  }
}

export class PipelineFile {
  path: string;
  #text = EMPTY;
  /** What the file held when it was last read or written. */
  #bytes?: Buffer;
  /** All saves of one run start from the same text, so that an undo brings back its comments and defaults too. */
  #start?: { readonly text: string; readonly original?: object };
  readonly #encode: Encoder = ENCODERS[0];

  /** Opens the file if there is one. */
  constructor(path: string) {
    this.path = path;
    if (!existsSync(path)) return;
    const text = readTextFile(path);
    this.#bytes = readFileSync(path);
    if (text.trim() === "") return;
    this.#text = text;
    this.#encode = encoderOf(text, this.#bytes);
    const { value, placeOf } = parseJson(text, path);
    if (isRecord(value) && matchName("nodes", Object.keys(value))) return;
    throw new CatalyzeError("This is not a pipeline.", {
      place: placeOf([]),
      remedy: 'Name a file that has "nodes", or one that does not exist yet.',
    });
  }

  /** There is no file yet, or an empty one. */
  get isBlank(): boolean {
    return this.#text === EMPTY;
  }

  /** The file's text with the changes that make it `definition`. See `carryOver` for `original`. */
  textOf(definition: object, original?: object): string {
    if (!this.#start || this.#start.original !== original) this.#start = { text: this.#text, original };
    const { text } = this.#start;
    const saved = parseJson(text, this.path).value as Record<string, unknown>;
    return reviseJson(text, carryOver(definition, saved, original), this.path);
  }

  /** If someone else has written the file meanwhile, theirs stays, and this one moves to a free name beside it. */
  save(definition: object, original?: object): void {
    const text = this.textOf(definition, original);
    const bytes = this.#encode(text);
    const path = this.#isOurs() ? this.path : freeName(this.path);
    if (!isTaken(path)) writeAtomically(path, (output) => output.write(bytes));
    else if (!this.#bytes?.equals(bytes)) replace(path, bytes);
    [this.path, this.#text, this.#bytes] = [path, text, bytes];
  }

  #isOurs(): boolean {
    try {
      return statSync(this.path).size === this.#bytes?.length && readFileSync(this.path).equals(this.#bytes);
    } catch {
      return false;
    }
  }
}

/** The file that the command line names, or else a new one in the current folder. */
export function pipelineFile(named: string | undefined): PipelineFile {
  return new PipelineFile(named || freeName("pipeline.json"));
}

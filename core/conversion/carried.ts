// The conversions that a build carries, so that compute nodes need no Python.
import { basename, dirname, join, resolve } from "node:path";
import { quote } from "../diagnostics/problem.ts";
import { builtIn } from "../platform/built-in.ts";
import type { Conversion, Request } from "./conversion.ts";

/** In the converter's folder. */
export const CARRIED_FILE = "carried.json";

export interface Carried {
  /** The name of the script's file. It only explains a miss: a script is known by its text. */
  readonly name: string;
  readonly digest: string;
  readonly conversion: Conversion;
}

function digestOf(content: string | Uint8Array): string {
  return builtIn("crypto").createHash("sha256").update(content).digest("hex");
}

function digestOfFile(path: string): string | null {
  try {
    return digestOf(builtIn("fs").readFileSync(path));
  } catch {
    return null;
  }
}

/** A checkout on another system may change the ends of lines. */
function digestOfScript({ text }: Request): string {
  return digestOf(text.replace(/\r\n?/g, "\n"));
}

export function carriedOf(request: Request, conversion: Conversion): Carried {
  return { name: basename(request.file), digest: digestOfScript(request), conversion };
}

/** How a fact is put in words, and what it is here and now. One that cannot be told yet stays as it was. */
function lookAt(fact: string, was: unknown, { file, args, ranks, inputs }: Request): [string, unknown] {
  const [, kind, name] = /^(input|variable|neighbour|file) (.*)/s.exec(fact) ?? [];
  if (kind === "input") return ["the simulation's inputs", inputs?.includes(name) ?? was];
  if (kind === "variable") {
    const value = process.env[name];
    return [`the variable ${name}`, value === undefined ? null : digestOf(value)];
  }
  if (kind) return [quote(name), digestOfFile(resolve(kind === "file" ? "" : dirname(file), name))];
  const others: Record<string, [string, unknown]> = {
    args: ["its arguments", args],
    ranks: ["the number of ranks", ranks],
    "current folder": ["the current folder", process.cwd()],
    "script's folder": ["its own folder", dirname(file)],
  };
  return others[fact] ?? ["the clock, chance or a folder's files", null];
}

function changedFact({ facts }: Conversion, request: Request): string | undefined {
  for (const [fact, was] of Object.entries(facts)) {
    const [words, now] = lookAt(fact, was, request);
    if (JSON.stringify(now) !== JSON.stringify(was)) return words;
  }
  return undefined;
}

/** The carried conversion that holds for a request, or else the reason that there is none. */
export function findCarried(converter: string, request: Request): Conversion | string {
  const { existsSync, readFileSync } = builtIn("fs");
  const path = join(converter, CARRIED_FILE);
  const all: Carried[] = existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : [];
  const digest = digestOfScript(request);
  const same = all.filter((carried) => carried.digest === digest);
  const changes = same.map(({ conversion }) => changedFact(conversion, request));
  if (changes.includes(undefined)) return same[changes.indexOf(undefined)].conversion;
  if (changes.length > 0) return `This script depends on ${changes[0]}, which the build saw otherwise`;
  return all.some(({ name }) => name === basename(request.file))
    ? "This script has changed since the runtime was built"
    : "This script is not in the runtime";
}

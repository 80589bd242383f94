// Keeps the files of an edited pipeline inside the output folder.

import { isAbsolute, join, relative } from "node:path";
import { quote, refuse, under } from "../diagnostics/problem.ts";
import { splitExtension } from "../io/extension.ts";
import { seriesPattern } from "../io/xml-writer/series.ts";
import type { PipelineNode } from "../pipeline/declaration.ts";
import { builtIn } from "../platform/built-in.ts";

/** A path is known by its property's name, since an edition's own algorithm takes one as plain text. */
const PATH_PROPERTY = /(file|filename|folder|directory|path)s?$/i;
const MOST_ENTRIES = 100_000;

interface NamedFile {
  readonly property: string;
  readonly pattern: string;
  /** The same for the same use of a path in any node. */
  readonly use: string;
}

function filesOf({ declaration, properties }: PipelineNode): NamedFile[] {
  return Object.keys(properties)
    .filter((property) => PATH_PROPERTY.test(property))
    .flatMap((property) =>
      [properties[property]]
        .flat()
        .filter((pattern) => typeof pattern === "string")
        .map((pattern) => ({ property, pattern, use: `${declaration.name} ${property} ${pattern}` })),
    );
}

/** The names that one part of a `fileName` stands for in any step. */
function namesOf(part: string, ending = ""): RegExp {
  const source = part.replace(/%%|%\d*t|[^\w]/g, (found) =>
    found === "%%" ? "%" : found.length > 1 ? "-?\\d+" : `\\${found}`,
  );
  return new RegExp(`^${source}${ending}$`, "i");
}

/**
 * Looks at all that exists of what a writer may touch: the folders on its way, its files with any extension, and all in
 * a folder of that name. Writers append to histories, so a second hard link is a way out too.
 */
function checkLinks(root: string, pattern: string): void {
  const { lstatSync, readdirSync, statSync } = builtIn("fs");
  const parts = pattern.split("/").filter((part) => part && part !== ".");
  const names = parts.map((part, at) => namesOf(part, at === parts.length - 1 ? "(\\.\\w+)*" : ""));
  let entries = 0;
  function visit(folder: string, depth: number): void {
    for (const name of readdirSync(folder)) {
      if (depth < names.length && !names[depth].test(name)) continue;
      if (++entries > MOST_ENTRIES)
        refuse(`More than ${MOST_ENTRIES} files have this name`, "Choose another");
      const path = join(folder, name);
      const found = lstatSync(path, { throwIfNoEntry: false });
      if (found?.isDirectory()) visit(path, depth + 1);
      else if (found && (!found.isFile() || found.nlink > 1))
        refuse(
          `${quote(relative(root, path))} is a link, which may leave the output folder`,
          "Choose another name",
        );
    }
  }
  if (statSync(root, { throwIfNoEntry: false })?.isDirectory()) visit(root, 0);
}

function checkInside(root: string, pattern: string): void {
  // Not only "..": a writer takes the extension off "...vtp", and hidden files hold settings and keys.
  if (isAbsolute(pattern) || /(^|[/\\])\.(?!\/)|^\w:/.test(pattern)) {
    refuse(
      `An edit cannot write to ${quote(pattern)}`,
      "Give a path from the output folder, with no part that starts with a dot",
    );
  }
  const [stem] = splitExtension(pattern);
  const series = seriesPattern(stem);
  checkLinks(root, stem);
  if (series) checkLinks(root, series);
}

/** The paths that one pipeline may use: those that its owner gave it, and any inside the output folder. */
export class Confinement {
  readonly #root: string;
  readonly #given: ReadonlySet<string>;

  constructor(outputDirectory: string, original: readonly PipelineNode[]) {
    this.#root = outputDirectory;
    this.#given = new Set(original.flatMap(filesOf).map(({ use }) => use));
  }

  check(node: PipelineNode): void {
    for (const { property, pattern, use } of filesOf(node))
      if (!this.#given.has(use)) under(property, () => checkInside(this.#root, pattern));
  }
}

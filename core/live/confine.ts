// Keeps the files of an edited pipeline inside the output folder, and off whatever else lies there.

import { isAbsolute, join, relative } from "node:path";
import { quote, refuse, under } from "../diagnostics/problem.ts";
import { splitExtension } from "../io/extension.ts";
import { seriesPattern } from "../io/xml-writer/series.ts";
import type { PipelineNode } from "../pipeline/declaration.ts";
import { PLACEHOLDER } from "../pipeline/file-name.ts";
import { builtIn } from "../platform/built-in.ts";
import type { Host } from "./host.ts";

/** A path is known by its property's name, since an edition's own algorithm takes one as plain text. */
const PATH_PROPERTY = /(file|filename|folder|directory|path)s?$/i;
/** Not .txt or .dat, which are as often a solver's. XMLWriter adds an extension of its own to any name. */
const RESULT_EXTENSION = /^(|[ct]sv|vtk|vtkhdf|stl|ply|glb|png|jpe?g|svg|cdb)$/;
const MOST_ENTRIES = 100_000;

interface NamedFile {
  readonly type: string;
  readonly property: string;
  readonly pattern: string;
}

function filesOf({ declaration, properties }: PipelineNode): NamedFile[] {
  return Object.keys(properties)
    .filter((property) => PATH_PROPERTY.test(property))
    .flatMap((property) =>
      [properties[property]]
        .flat()
        .filter((pattern) => typeof pattern === "string")
        .map((pattern) => ({ type: declaration.name, property, pattern })),
    );
}

const isXml = ({ type }: NamedFile): boolean => type === "XMLWriter";
const extensionOf = ({ pattern }: NamedFile): string =>
  /\.([a-z]\w*)$/.exec(pattern.toLowerCase())?.[1] ?? "";
const partsOf = (pattern: string): string[] => pattern.split("/").filter((part) => part && part !== ".");

/** A regular expression for the names that a `fileName` stands for in any step. */
function namesOf(pattern: string): string {
  function widen(found: string): string {
    if (found.length === 1) return `\\${found}`;
    if (found === "%%") return "%";
    return found.startsWith("%") ? "-?\\d+" : "[^/]*";
  }
  return partsOf(pattern)
    .join("/")
    .replace(new RegExp(`${PLACEHOLDER.source}|\\W`, "g"), widen);
}

/** A name without its extension, and that of its series. */
function stemsOf({ pattern }: NamedFile): string[] {
  const [stem] = splitExtension(pattern);
  return [stem, seriesPattern(stem) ?? []].flat();
}

/** Matches the paths from the output folder that a writer may replace. An edition's own may add an extension. */
function reachOf(file: NamedFile): RegExp {
  const [stem, series = "$^"] = stemsOf(file).map(namesOf);
  const ending = extensionOf(file) ? "" : "(\\.\\w+)*";
  const paths = isXml(file)
    ? `${stem}(/.*)?\\.(p?vt[irsputm]|vthb)|${series}`
    : `${namesOf(file.pattern)}${ending}(/.*)?`;
  return new RegExp(`^(${paths})$`, "i");
}

/**
 * All that exists of what a writer may touch: its files with any extension, and all in a folder of that name. It refuses
 * links, also among the folders on the way. Writers append to histories, so a second hard link is a way out too.
 */
function filesNear(root: string, stem: string): string[] {
  const { lstatSync, readdirSync, statSync } = builtIn("fs");
  const names = partsOf(stem).map(
    (part, at, { length }) => new RegExp(`^${namesOf(part)}${at < length - 1 ? "" : "(\\.\\w+)*"}$`, "i"),
  );
  const files: string[] = [];
  let entries = 0;
  function visit(folder: string, depth: number): void {
    for (const name of readdirSync(folder)) {
      if (depth < names.length && !names[depth].test(name)) continue;
      if (++entries > MOST_ENTRIES)
        refuse(`More than ${MOST_ENTRIES} files have this name`, "Choose another");
      const path = join(folder, name);
      const found = lstatSync(path, { throwIfNoEntry: false });
      const shown = relative(root, path).replaceAll("\\", "/");
      if (found?.isDirectory()) visit(path, depth + 1);
      else if (found?.isFile() && found.nlink === 1) files.push(shown);
      else if (found)
        refuse(`${quote(shown)} is a link, which may leave the output folder`, "Choose another name");
    }
  }
  if (statSync(root, { throwIfNoEntry: false })?.isDirectory()) visit(root, 0);
  return files;
}

function checkIsInside(pattern: string): void {
  // Not only "..": a writer takes the extension off "...vtp", and hidden files hold settings and keys.
  if (isAbsolute(pattern) || /(^|[/\\])\.(?!\/)|^\w:/.test(pattern)) {
    refuse(
      `An edit cannot write to ${quote(pattern)}`,
      "Give a path from the output folder, with no part that starts with a dot",
    );
  }
}

/** The paths that one pipeline may use: those that its owner gave it, and new ones inside the output folder. */
export class Confinement {
  readonly #host: Host;
  readonly #given: readonly NamedFile[];
  /** The reach of every name that the pipeline has had, so that an edit can go back to one. */
  readonly #claimed = new Map<string, RegExp>();

  constructor(host: Host, original: readonly PipelineNode[]) {
    this.#host = host;
    this.#given = original.flatMap(filesOf);
    this.claim(original);
  }

  /** Takes the files of these nodes for the pipeline's own from now on. */
  claim(nodes: readonly PipelineNode[]): void {
    for (const reach of nodes.flatMap(filesOf).map(reachOf)) this.#claimed.set(reach.source, reach);
  }

  check(node: PipelineNode): void {
    for (const file of filesOf(node)) {
      const alike = this.#given.filter(
        ({ type, property }) => type === file.type && property === file.property,
      );
      if (alike.some(({ pattern }) => pattern === file.pattern)) continue;
      under(file.property, () => this.#checkNew(file, alike));
    }
  }

  /** `given` are the owner's paths for the same type of node. */
  #checkNew(file: NamedFile, given: readonly NamedFile[]): void {
    checkIsInside(file.pattern);
    const near = stemsOf(file).flatMap((stem) => filesNear(this.#host.outputDirectory, stem));
    if (this.#host.writesNothing) return;
    const extension = extensionOf(file);
    if (!isXml(file) && !RESULT_EXTENSION.test(extension) && !given.map(extensionOf).includes(extension))
      refuse(`An edit cannot write a .${extension} file`, "Leave the extension out");
    const reach = reachOf(file);
    const claimed = [...this.#claimed.values()];
    const other = near.find((path) => reach.test(path) && !claimed.some((own) => own.test(path)));
    if (other)
      refuse(`An edit cannot replace ${quote(other)}, which is not this pipeline's`, "Choose another name");
  }
}

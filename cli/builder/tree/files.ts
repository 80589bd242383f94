import { readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import type { Place } from "../../../core/diagnostics/problem.ts";
import { fileProblem } from "../../../core/diagnostics/system.ts";
import { remembered } from "./grouping.ts";
import { resolveRelative } from "./relative.ts";
import { isFile, type Package, packageAround, type Root } from "./root.ts";

/** The one public path of the runtime beside its entry, `catalyze/algorithm`, and the file behind it. */
export const AUTHORING = { subpath: "algorithm", file: "authoring" };

/** A file as an edition or the builder has changed it. */
export interface Change {
  readonly content: Buffer;
  /** Set when the file is an edition's own, or was patched by one. */
  readonly by?: { readonly edition: string; readonly verb: "supplied" | "patched"; readonly place: Place };
  /** Where the edition keeps it. */
  readonly source?: string;
}

/** The files of a tree, by their paths from its root, with changes laid over those on the disk. */
export class Files {
  private readonly texts = new Map<string, string>();
  private readonly packages = new Map<string, Package | undefined>();

  constructor(
    readonly root: Root,
    readonly changes: ReadonlyMap<string, Change> = new Map(),
  ) {}

  /** The same files with some given a new text. */
  withTexts(texts: ReadonlyMap<string, string>): Files {
    const changes = new Map(this.changes);
    for (const [file, text] of texts) changes.set(file, { ...changes.get(file), content: Buffer.from(text) });
    return new Files(this.root, changes);
  }

  /** Whether a path lies in the tree. All else that gets bundled is a dependency, and is never rewritten. */
  holds(file: string): boolean {
    return !/^\.\.\/|^[a-z]:|(^|\/)node_modules\//i.test(file);
  }

  /** The path under which reports show a file. That of a dependency does not tell where or how its package is installed. */
  reported(file: string): string {
    if (this.holds(file)) return file;
    const path = resolve(this.root.folder, file);
    const around = remembered(this.packages, dirname(path), () => packageAround(dirname(path)));
    if (around && around.folder === this.root.package?.folder && !/(^|\/)node_modules\//.test(file))
      return file;
    const slashed = (native: string) => native.replaceAll(sep, "/");
    const installedAs = /^.*\/(node_modules\/.*)$/.exec(slashed(path))?.[1];
    return (
      installedAs ??
      (around ? `node_modules/${around.json.name}/${slashed(relative(around.folder, path))}` : file)
    );
  }

  isOnDisk(file: string): boolean {
    return isFile(join(this.root.folder, file));
  }

  resolve(importer: string, specifier: string): string | undefined {
    return resolveRelative(importer, specifier, (file) => this.changes.has(file) || this.isOnDisk(file));
  }

  /** What an edition's file means by `package` or `package/file`, if that is a name of the tree. */
  resolvePackage(specifier: string, entry: string): string | undefined {
    const name = this.root.packageNames.find((name) => `${specifier}/`.startsWith(`${name}/`));
    if (name === undefined) return undefined;
    if (specifier === name) return entry;
    const subpath = specifier.slice(name.length + 1);
    const file = this.resolve("index", `./${subpath}`);
    return file ?? (subpath === AUTHORING.subpath ? this.resolve("index", `./${AUTHORING.file}`) : undefined);
  }

  content(file: string): Buffer {
    try {
      return this.changes.get(file)?.content ?? readFileSync(join(this.root.folder, file));
    } catch (error) {
      throw fileProblem(error, "read", this.label(file));
    }
  }

  text(file: string): string {
    return remembered(this.texts, file, () => this.content(file).toString());
  }

  /** The path under which the user finds a file. */
  label(file: string): string {
    return this.changes.get(file)?.source ?? join(this.root.label, file);
  }
}

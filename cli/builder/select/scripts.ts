// Tells what a script takes from the runtime by reading it, since running it could do anything.
import { basename, dirname, join } from "node:path";
import { CatalyzeError, type Place } from "../../../core/diagnostics/problem.ts";
import { readTextFile } from "../../../core/text/json-file.ts";
import { installed } from "../../host/installed.ts";
import { realPath } from "../disk/paths.ts";
import type { Job } from "../editions/job.ts";
import { analyze, type Parsed } from "../tree/analyze.ts";
import {
  type Imported,
  isReference,
  memberOf,
  type Outline,
  type Read,
  type Reference,
} from "../tree/outline.ts";
import { isCode, isRelative } from "../tree/relative.ts";
import { defaultEntry, isFile } from "../tree/root.ts";
import { placeIn, syntaxProblem } from "../tree/syntax.ts";

interface ScriptImport {
  /** The name and the members of it that the script reads. */
  readonly path: readonly string[];
  /** The script calls or only imports the value, so it needs no further member. */
  readonly isShallow: boolean;
  readonly place: Place;
}

export interface Script {
  readonly imports: readonly ScriptImport[];
  /** The script itself, and then its own modules. */
  readonly outlines: readonly Parsed[];
}

const REMEDY = 'Import each name by itself, or list the names under "include" in an edition.';

/** The import that a reference starts from, through any aliases. */
function importOf(outline: Outline, reference: Reference, depth = 0): Imported | undefined {
  if (reference.kind === "import") return reference;
  const value = outline.locals.get(reference.name)?.value;
  return value && isReference(value) && depth < 32
    ? importOf(outline, memberOf(value, reference.path), depth + 1)
    : undefined;
}

/** What a script and the scripts that it imports take from the package of the tree, or from a built index.mjs. */
export function readScript(script: string, { root, warn }: Pick<Job, "root" | "warn">): Script {
  const packages = root.packageNames;
  const entry = join(root.folder, defaultEntry(root) ?? "index.js");
  const imports: ScriptImport[] = [];
  const outlines: Parsed[] = [];
  const files = new Map([[realPath(script), script]]);
  for (const file of files.values()) {
    const outline = analyze(file, readTextFile(file));
    const problem = syntaxProblem(outline.source);
    if (problem) throw problem;
    outlines.push(outline);
    for (const site of outline.computedImports) {
      warn(
        new CatalyzeError("This imports by a computed path, so what it needs is not known.", {
          place: placeIn(outline.source.text, site, file),
          remedy: REMEDY,
        }),
      );
    }
    const passedOn = outline.removable.flatMap(({ value, site }): Read | [] =>
      isReference(value) ? { value, site, use: "itself" } : [],
    );
    for (const { value, site, use } of [...outline.reads, ...passedOn]) {
      const { specifier = "", path = [] } = importOf(outline, value) ?? {};
      const place = site ? placeIn(outline.source.text, site, file) : { file };
      const beside = join(dirname(file), specifier);
      const isBuild =
        basename(specifier) === "index.mjs" &&
        (!isFile(beside) ||
          isFile(join(dirname(beside), "report.json")) ||
          realPath(beside) === installed("dist/index.mjs"));
      if (!packages.includes(specifier) && !isBuild && realPath(beside) !== entry) {
        if (isRelative(specifier) && isCode(specifier) && isFile(beside)) files.set(realPath(beside), beside);
      } else if (path.length > 0) {
        imports.push({ path, place, isShallow: use === "itself" });
      } else if (use !== "itself") {
        warn(
          new CatalyzeError("This uses the runtime as a whole, so what it needs is not known.", {
            place,
            remedy: REMEDY,
          }),
        );
      }
    }
  }
  if (imports.length === 0 && !outlines.some(({ source }) => /\bnodes\b/.test(source.text))) {
    const remedy = 'Import algorithms by name from "catalyze", or from the index.mjs of a build.';
    warn(
      new CatalyzeError("This script imports nothing from the runtime.", { place: { file: script }, remedy }),
    );
  }
  return { imports, outlines };
}

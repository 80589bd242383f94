// What to do about an import that leads nowhere.
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { CatalyzeError, quote, quoteAll } from "../../../../core/diagnostics/problem.ts";
import { spelledAsOnDisk } from "../../../host/typed-path.ts";
import { AUTHORING, type Files } from "../../tree/files.ts";
import { isRelative, resolveRelative, specifierBetween } from "../../tree/relative.ts";
import { isFile } from "../../tree/root.ts";
import type { BundleSettings } from "./settings.ts";

const NODE_ONLY =
  'The runtime that came with catalyze runs under Node only. Build it without the platform "browser".';

function remedyForPath(specifier: string, importer: string, files: Files): string {
  const { folder } = files.root;
  const spelled = (file: string) =>
    [...files.changes.keys()].find((other) => other.toLowerCase() === file.toLowerCase()) ??
    spelledAsOnDisk(folder, file);
  const exists = (file: string) => files.changes.has(file) || isFile(join(folder, file));
  const meant = resolveRelative(importer, specifier.replaceAll("\\", "/"), (file) => exists(spelled(file)));
  if (meant)
    return `Did you mean ${quote(specifierBetween(importer, spelled(meant)))}? An import needs forward slashes and the exact letter case.`;
  const isEditions = files.changes.get(importer)?.by;
  return `Check the path.${isEditions ? " An edition's own file imports as from its place in the tree." : ""}`;
}

export function remedyForImport(
  specifier: string,
  importer: string,
  files: Files,
  { platform }: BundleSettings,
): string {
  if (platform === "browser" && isBuiltin(specifier)) {
    return files.root.isDefault
      ? NODE_ONLY
      : 'A browser has none of Node\'s modules. Leave out what needs this one, or give the file a "replace" in an edition.';
  }
  if (/\p{Cc}/u.test(specifier) || /^\.\.?[^./\\]/.test(specifier))
    return "A backslash in a text starts an escape. Write the path with forward slashes.";
  if (isRelative(specifier.replaceAll("\\", "/"))) return remedyForPath(specifier, importer, files);
  if (/^(\/|[a-z]:)/i.test(specifier)) return 'Write a path that starts with "./" or "../".';
  if (specifier.startsWith("#")) return 'Check "imports" in the package.json of the tree.';
  if (specifier.startsWith("node:")) return "Node has no module of that name.";
  const own = files.root.packageNames.find((name) => `${specifier.toLowerCase()}/`.startsWith(`${name}/`));
  if (own === undefined) return 'Install it, or name it under "external" in a manifest.';
  const paths = files.root.isDefault
    ? `${quote(own)} or ${quote(`${own}/${AUTHORING.subpath}`)}`
    : `${quote(own)}, or that with the path of a file`;
  return `That is the tree itself. An edition's file imports it as ${paths}.`;
}

/** Naming Node's modules under `external` gets a bundle for browsers built, but no browser loads it by itself. */
export function checkForBrowser(
  external: readonly string[],
  files: Files,
  warn: (problem: CatalyzeError) => void,
): void {
  const builtIns = [...new Set(external.filter(isBuiltin))].sort();
  if (builtIns.length === 0) return;
  const reason = `This bundle is for a browser, but it imports Node's ${quoteAll(builtIns)}.`;
  if (files.root.isDefault) throw new CatalyzeError(reason, { remedy: NODE_ONLY });
  warn(new CatalyzeError(reason, { remedy: "A page loads it only with an import map for those names." }));
}

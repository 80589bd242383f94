import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { CatalyzeError, quote, quoteAll } from "../../../core/diagnostics/problem.ts";
import { didYouMean } from "../../../core/diagnostics/suggest.ts";
import { installed } from "../../host/installed.ts";
import { typedPath } from "../../host/typed-path.ts";
import { realPath } from "../disk/paths.ts";
import type { Edition } from "./edition.ts";
import { readEdition } from "./read.ts";

const MANIFEST = "manifest.json";

export function shippedEditions(): string[] {
  return readdirSync(installed("editions")).sort();
}

/** In any letter case, since an edition that works on Windows or macOS should work on Linux too. */
export function isManifest(path: string): boolean {
  return basename(path).toLowerCase() === MANIFEST;
}

export function manifestIn(folder: string): string | undefined {
  const plain = join(folder, MANIFEST);
  if (existsSync(plain)) return plain;
  if (!existsSync(folder) || !statSync(folder).isDirectory()) return undefined;
  const name = readdirSync(folder).sort().find(isManifest);
  return name && join(folder, name);
}

function shippedName(given: string): string {
  return given.toLowerCase().replace(/^(\.[\\/])?editions[\\/]|[\\/](manifest\.json)?$/g, "");
}

/** The manifest of the shipped edition that a word such as `base` or `editions/base` names. */
export function shippedManifest(given: string): string | undefined {
  const name = shippedName(given);
  return shippedEditions().includes(name) ? installed(`editions/${name}/${MANIFEST}`) : undefined;
}

/** The manifest that `-i` means: a folder's, the file itself, or else a shipped edition's. */
function findManifest(typed: string): string {
  // A folder in another letter case does not hide the shipped edition of that very name.
  const given = shippedEditions().includes(typed) ? typed : typedPath(typed);
  if (existsSync(given) && statSync(given).isFile() && /\.json$/i.test(given)) return given;
  const own = manifestIn(given);
  if (own) return own;
  const ours = shippedManifest(given);
  if (ours) return ours;
  const shipped = shippedEditions();
  const reason = existsSync(given) ? `holds no ${MANIFEST}` : "is neither a folder nor a shipped edition";
  throw new CatalyzeError(`${quote(given)} ${reason}.`, {
    remedy: `${didYouMean(shippedName(given), shipped)}The shipped editions are ${quoteAll(shipped)}. \`catalyze init\` starts one of your own.`,
  });
}

/** An edition answers to its name and to its folder's, in any letter case. */
export function isCalled(edition: Edition, name: string): boolean {
  const names = [edition.name, basename(resolve(edition.folder))];
  return names.some((own) => own.toLowerCase() === name.toLowerCase());
}

/** A shipped edition's budget was set for itself and what it requires, and cannot know what else a user puts before it. */
function withFittingBudget(edition: Edition, editions: readonly Edition[]): Edition {
  const isShipped = dirname(realPath(edition.folder)) === realPath(installed("editions"));
  const isForeseen = (other: Edition): boolean =>
    other === edition || edition.requires.some(({ name }) => isCalled(other, name));
  return isShipped && !editions.every(isForeseen) ? { ...edition, budgets: [] } : edition;
}

function checkOrder(editions: readonly Edition[]): void {
  for (const [position, edition] of editions.entries()) {
    for (const wanted of [...edition.requires, ...edition.after]) {
      const found = editions.findIndex((other) => other !== edition && isCalled(other, wanted.name));
      const required = edition.requires.includes(wanted);
      if (found < 0 ? !required : found < position) continue;
      const relation = required ? "requires" : "must come after";
      const fault = found < 0 ? "is not in this build" : "comes later";
      const flag = `-i ${found < 0 ? wanted.name : editions[found].folder}`;
      throw new CatalyzeError(`${quote(edition.name)} ${relation} ${quote(wanted.name)}, which ${fault}.`, {
        place: wanted.place,
        remedy: `Put \`${flag}\` before it on the command line.`,
      });
    }
  }
}

/**
 * Reads the editions that `-i` names, each once, and checks their order.
 * An unknown key is an error, unless `onUnknownKey` takes it.
 */
export function layerEditions(
  given: readonly string[],
  onUnknownKey?: (problem: CatalyzeError) => void,
): Edition[] {
  const files = new Map(given.map(findManifest).map((file) => [realPath(file), file]));
  const editions = Array.from(files.values(), (file) => readEdition(file, onUnknownKey));
  checkOrder(editions);
  return editions.map((edition) => withFittingBudget(edition, editions));
}

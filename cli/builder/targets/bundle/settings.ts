import { join } from "node:path";
import { CatalyzeError, quote } from "../../../../core/diagnostics/problem.ts";
import { contains } from "../../disk/paths.ts";
import type { BuildOption, Edition, Platform } from "../../manifest/edition.ts";
import type { Files } from "../../tree/files.ts";
import { isCode } from "../../tree/relative.ts";
import { ancestors, isFile, type Root } from "../../tree/root.ts";

/** What the slim bundle and the full one have in common. */
export interface BundleSettings {
  readonly platform: Platform;
  readonly external: readonly string[];
  /** Compile-time constants, as JavaScript text. */
  readonly constants: Readonly<Record<string, string>>;
  readonly tsconfig?: string;
}

/** The values that CMake's `if` takes for false. */
const FALSE = /^(|0|OFF|NO|FALSE|N|IGNORE|(.*-)?NOTFOUND)$/i;

function constantOf({ name, type, value, place }: BuildOption): [string, string] {
  if (!/^[A-Za-z_$][\w$]*(\.[A-Za-z_$][\w$]*)*$/.test(name)) {
    throw new CatalyzeError(`${quote(name)} cannot be the name of a JavaScript constant.`, {
      place,
      remedy: "Use letters, digits and underscores, with dots for a member such as process.env.NODE_ENV.",
    });
  }
  return [name, JSON.stringify(type === "BOOL" ? !FALSE.test(String(value).trim()) : value)];
}

/** Left alone, esbuild would take one from any folder above, so that a build would depend on where it lies. */
function tsconfigOf(root: Root): string | undefined {
  if (root.isDefault) return undefined;
  return ancestors(root.folder)
    .filter((folder) => !root.package || contains(root.package.folder, folder))
    .flatMap((folder) => [join(folder, "tsconfig.json"), join(folder, "jsconfig.json")])
    .find(isFile);
}

/** Tells our runtime which files editions wrote, so that it names the line of a failure in them. With none, that code drops out. */
export function ownFilesConstant({ root, changes }: Files): Record<string, string> {
  const own = [...changes].filter(([file, { by }]) => by && isCode(file)).map(([file]) => file);
  const patterns = own.sort().map((file) => file.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  return root.isDefault ? { CATALYZE_OWN_FILES: JSON.stringify(patterns.join("|") || false) } : {};
}

export function bundleSettings(
  root: Root,
  editions: readonly Edition[],
  platform?: Platform,
): BundleSettings {
  return {
    platform: platform ?? editions.findLast((edition) => edition.platform)?.platform ?? "node",
    external: editions.flatMap(({ external }) => external),
    constants: Object.fromEntries(editions.flatMap(({ options }) => options.map(constantOf))),
    tsconfig: tsconfigOf(root),
  };
}

import { dirname } from "node:path";
import { CatalyzeError, type ValuePath } from "../../../core/diagnostics/problem.ts";
import type { JsonDocument } from "../../../core/text/json.ts";
import { readJsonFile } from "../../../core/text/json-file.ts";
import type { BuildOption, Edition, Located, Module, Named, Platform } from "./edition.ts";
import { MEASURES, type Measure } from "./measures.ts";
import { locate } from "./paths.ts";
import { validateManifest } from "./validate.ts";

interface WrittenModule {
  name?: string;
  path: string;
  include?: { path?: string; class?: string }[];
  exclude?: { path: string }[];
  replace?: { path: string }[];
  patch?: string[];
  patches?: { path: string; "if-edition"?: string }[];
  cswrap?: boolean;
  pythonwrap?: boolean;
}

/** What manifest.schema.json lets through. */
interface WrittenManifest {
  edition: string;
  requires?: string[];
  after?: string[];
  include?: (string | { name: string; notFrom?: string[] })[];
  paths?: WrittenModule[];
  modules?: WrittenModule[];
  assets?: (string | { path: string; to?: string })[];
  entry?: string;
  platform?: Platform;
  external?: string[];
  grids?: string[];
  budget?: { [measure in Measure]?: string | number };
  cmake?: { cache?: Omit<BuildOption, "place">[] };
  proxies?: { path: string; proxies: string[] }[];
}

function each<Item, Result>(
  items: readonly Item[] | undefined,
  at: ValuePath,
  read: (item: Item, at: ValuePath) => Result,
): Result[] {
  return (items ?? []).map((item, index) => read(item, [...at, index]));
}

function readModule(written: WrittenModule, at: ValuePath, { placeOf }: JsonDocument): Module {
  const located = ({ path }: { path: string }, at: ValuePath) => locate(path, placeOf([...at, "path"]));

  function part({ path, class: name }: { path?: string; class?: string }, at: ValuePath): Located | Named {
    const place = placeOf([...at, "class"]);
    if (name && !path) return { name: locate(name, place).path, place };
    if (path && !name) return located({ path }, at);
    throw new CatalyzeError('This item of "include" needs either "path" or "class".', {
      place: placeOf(at),
      remedy: 'Write, for example, { "path": "shrink.ts" }.',
    });
  }

  return {
    ...located(written, at),
    name: written.name,
    include: written.include && each(written.include, [...at, "include"], part),
    exclude: each(written.exclude, [...at, "exclude"], located),
    replace: each(written.replace, [...at, "replace"], located),
    patch: written.patch && { text: `${written.patch.join("\n")}\n`, place: placeOf([...at, "patch"]) },
    patches: each(written.patches, [...at, "patches"], (patch, at) => ({
      ...located(patch, at),
      ifEdition: patch["if-edition"],
    })),
    cswrap: written.cswrap,
    pythonwrap: written.pythonwrap,
  };
}

/** Reads and validates one manifest. An unknown key is an error, unless `onUnknownKey` takes it. */
export function readEdition(file: string, onUnknownKey?: (problem: CatalyzeError) => void): Edition {
  const document = readJsonFile(file);
  validateManifest(document, onUnknownKey);
  const written = document.value as WrittenManifest;
  const { placeOf } = document;
  const named = (name: string, at: ValuePath) => ({ name: name.trim(), place: placeOf(at) });
  const located = (path: string, at: ValuePath) => locate(path, placeOf(at));
  const module = (item: WrittenModule, at: ValuePath) => readModule(item, at, document);

  return {
    ...named(written.edition, ["edition"]),
    folder: dirname(file),
    requires: each(written.requires, ["requires"], named),
    after: each(written.after, ["after"], named),
    include: each(written.include, ["include"], (item, at) => {
      const { name, notFrom } = typeof item === "string" ? { name: item, notFrom: [] } : item;
      return { ...named(name, [...at, "name"]), notFrom: each(notFrom, [...at, "notFrom"], located) };
    }),
    paths: each(written.paths, ["paths"], module),
    modules: each(written.modules, ["modules"], module),
    assets: each(written.assets, ["assets"], (item, at) => {
      const { path, to = path } = typeof item === "string" ? { path: item } : item;
      return { ...located(path, [...at, "path"]), to: located(to, [...at, "to"]).path };
    }),
    entry: written.entry ? located(written.entry, ["entry"]) : undefined,
    platform: written.platform,
    external: written.external ?? [],
    grids: each(written.grids, ["grids"], named),
    budgets: MEASURES.flatMap((measure) => {
      const limit = written.budget?.[measure];
      return limit === undefined ? [] : [{ measure, limit, place: placeOf(["budget", measure]) }];
    }),
    options: each(written.cmake?.cache, ["cmake", "cache"], ({ name, type, value }, at) => ({
      ...named(name, [...at, "name"]),
      type,
      value,
    })),
    proxies: each(written.proxies, ["proxies"], ({ path, proxies }, at) => ({
      ...located(path, [...at, "path"]),
      proxies,
    })),
  };
}

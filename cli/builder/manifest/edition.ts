import { basename, dirname } from "node:path";
import type { Place } from "../../../core/diagnostics/problem.ts";
import type { Measure } from "./measures.ts";

/** A name and where the user wrote it. */
export interface Named {
  readonly name: string;
  readonly place: Place;
}

/** A relative path with forward slashes and no `..`, and where the user wrote it. "." is the folder itself. */
export interface Located {
  readonly path: string;
  readonly place: Place;
}

/** An item of the top-level `include`. */
export interface NameRequest extends Named {
  readonly notFrom: readonly Located[];
}

/** An item of `modules` or `paths`. */
export interface Module extends Located {
  readonly name?: string;
  /** Absent when the whole module is taken. A `Named` item is a `class`. */
  readonly include?: readonly (Located | Named)[];
  readonly exclude: readonly Located[];
  readonly replace: readonly Located[];
  readonly patch?: { readonly text: string; readonly place: Place };
  readonly patches: readonly (Located & { readonly ifEdition?: string })[];
  readonly cswrap?: boolean;
  readonly pythonwrap?: boolean;
}

export interface BuildOption extends Named {
  readonly type: string;
  readonly value: string | number | boolean;
}

interface Budget {
  readonly measure: Measure;
  /** As the user wrote it: bytes, "80 kB" or "25%". */
  readonly limit: string | number;
  readonly place: Place;
}

export type Platform = "node" | "browser";

/** A manifest once it is read: lists are never absent, and each item knows its line. */
export interface Edition extends Named {
  /** The folder that holds manifest.json, as the user named it. */
  readonly folder: string;
  readonly requires: readonly Named[];
  readonly after: readonly Named[];
  readonly include: readonly NameRequest[];
  readonly paths: readonly Module[];
  readonly modules: readonly Module[];
  readonly assets: readonly (Located & { readonly to: string })[];
  readonly entry?: Located;
  readonly platform?: Platform;
  readonly external: readonly string[];
  /** The kinds of data that the simulation hands over. */
  readonly grids: readonly Named[];
  readonly budgets: readonly Budget[];
  /** `cmake.cache`. */
  readonly options: readonly BuildOption[];
  readonly proxies: readonly (Located & { readonly proxies: readonly string[] })[];
}

/** Stands for a pipeline among the editions, before its names are known. */
export function emptyEdition(file: string): Edition {
  const lists = {
    requires: [],
    after: [],
    include: [],
    paths: [],
    modules: [],
    assets: [],
    external: [],
    grids: [],
    budgets: [],
    options: [],
    proxies: [],
  };
  return { ...lists, name: basename(file), folder: dirname(file), place: { file } };
}

// The algorithms of core/ as plain data: their declarations joined with their doc comments.
import { readFileSync } from "node:fs";
import type { Declaration } from "../../../core/pipeline/declaration.ts";
import type { Property } from "../../../core/pipeline/property.ts";
import { installed } from "../../host/installed.ts";

export interface CatalogProperty
  extends Pick<
    Property,
    "type" | "default" | "optional" | "min" | "max" | "choices" | "length" | "components"
  > {
  readonly description?: string;
  readonly item?: CatalogProperty;
  readonly variants?: Readonly<Record<string, CatalogProperties>>;
}

export type CatalogProperties = Readonly<Record<string, CatalogProperty>>;

export interface CatalogEntry
  extends Pick<Declaration, "name" | "role" | "memory" | "ports" | "produces" | "accumulates"> {
  /** The folder of its file in core/. */
  readonly module: string;
  readonly description: string;
  readonly properties: CatalogProperties;
  /** The properties of ParaView's that it does not have, from the doc tag `@lacks`. */
  readonly lacks: readonly string[];
}

export const CATALOG_FILE = installed("dist/catalog.json");

export function readCatalog(): CatalogEntry[] {
  return JSON.parse(readFileSync(CATALOG_FILE, "utf8"));
}

export function isRequired(property: CatalogProperty): boolean {
  return property.default === undefined && !property.optional;
}

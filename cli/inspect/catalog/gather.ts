import { posix } from "node:path";
import type { Declaration } from "../../../core/pipeline/declaration.ts";
import type { Properties, Property } from "../../../core/pipeline/property.ts";
import { Files } from "../../builder/tree/files.ts";
import { fileOfOrigin, Names } from "../../builder/tree/names.ts";
import { findRoot } from "../../builder/tree/root.ts";
import { SourceTree } from "../../builder/tree/source-tree.ts";
import type { CatalogEntry, CatalogProperties, CatalogProperty } from "./catalog.ts";
import { DocComments } from "./doc-comments.ts";

type Describe = (keys: readonly string[]) => string | undefined;

const LACKS = /@lacks\s([^@]*)/;

/** Joins the lines of each paragraph. */
function unwrapped(text: string): string {
  return text.replace(/(?<!\n)\n(?!\n|- )/g, " ").trim();
}

function mapValues<From, To>(record: Readonly<Record<string, From>>, map: (value: From, key: string) => To) {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));
}

function plainProperty(property: Property, keys: readonly string[], describe: Describe): CatalogProperty {
  const {
    type,
    default: fallback,
    optional,
    min,
    max,
    choices,
    length,
    components,
    item,
    variants,
  } = property;
  return {
    ...{ type, default: fallback, optional, min, max, choices, length, components },
    item: item && plainProperty(item, keys, describe),
    variants:
      variants &&
      mapValues(variants, (properties, name) => plainProperties(properties, [...keys, name], describe)),
  };
}

function plainProperties(
  properties: Properties,
  keys: readonly string[],
  describe: Describe,
): CatalogProperties {
  return mapValues(properties, (property, name) => ({
    ...plainProperty(property, [...keys, name], describe),
    description: unwrapped(describe([...keys, name]) ?? "") || undefined,
  }));
}

/** The catalog of a runtime's exports, with the doc comments of the tree that it was built from. */
export function gatherCatalog(
  runtime: Readonly<Record<string, { declaration?: Declaration }>>,
  tree?: string,
): CatalogEntry[] {
  const names = new Names(new SourceTree(new Files(findRoot(tree)), "index.ts", new Map()));
  const comments = new DocComments(names);
  return Object.keys(runtime)
    .sort()
    .flatMap((exported) => {
      const { declaration } = runtime[exported];
      const offer = declaration && names.below(names.root(), exported);
      if (!declaration || !offer) return [];
      const { name, role, memory, ports, produces, accumulates, properties } = declaration;
      const { text, ofProperty } = comments.of(fileOfOrigin(offer), offer.declared?.exported ?? exported);
      return {
        ...{ name, role, memory, ports, produces, accumulates },
        module: posix.dirname(fileOfOrigin(offer)),
        description: unwrapped(text.replace(LACKS, "")),
        properties: plainProperties(properties, [], ofProperty),
        lacks: (
          LACKS.exec(text)?.[1]
            .trim()
            .replace(/\.$/, "")
            .split(/\s*,\s*/) ?? []
        ).map(unwrapped),
      };
    });
}

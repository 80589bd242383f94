// How a node's properties are laid out in the form, and where a refusal belongs in it.
import type { ValuePath } from "../../../core/diagnostics/problem.ts";
import { matchName } from "../../../core/pipeline/property.ts";
import { SCHEDULE } from "../../../core/pipeline/schedule.ts";
import { isRecord } from "../../../core/text/json.ts";
import type { CatalogEntry, CatalogProperties, CatalogProperty } from "../../inspect/catalog/catalog.ts";
import { type Members, memberOf } from "../../protocol/definition.ts";

export interface Section {
  /** The first section has none. */
  readonly title?: string;
  readonly names: readonly string[];
}

function titleFor(entry: CatalogEntry, name: string): string | undefined {
  if ((entry.role === "writer" || entry.accumulates) && name in SCHEDULE && name !== "frequency")
    return "Only at times, or on a condition";
  if (/^camera|^(azimuth|elevation|zoom)$/.test(name)) return "Camera";
  if (entry.name !== "Show" || /^(representation|color|colorBy|colorMap|opacity)$/.test(name))
    return undefined;
  if (/^(opacity|sampling)/.test(name)) return "Volume";
  if (/^(windowLocation|fontSize)$/.test(name)) return "Text";
  return /^(lighting|interpolation|ambient|diffuse|specular|edge|line|point|render)/.test(name)
    ? "Light, lines and points"
    : "Colour scale";
}

/** What is seldom set is folded away. A writer's frequency comes right after its file name. */
export function sectionsOf(entry: CatalogEntry): Section[] {
  const first = ["fileName", "frequency"].filter((name) => name in entry.properties);
  const sections = new Map<string | undefined, string[]>([[undefined, []]]);
  for (const name of new Set([...first, ...Object.keys(entry.properties)])) {
    const title = titleFor(entry, name);
    sections.set(title, [...(sections.get(title) ?? []), name]);
  }
  return [...sections].map(([title, names]) => ({ title, names }));
}

export interface VariantValue {
  readonly type: string;
  /** As an object, also where the type's name stands alone. */
  readonly members: Members;
  readonly properties: CatalogProperties;
}

export function variantOf({ variants = {}, default: usual }: CatalogProperty, value: unknown): VariantValue {
  const members = isRecord(value) ? value : { type: value ?? usual };
  const given = String(memberOf(members, "type") ?? usual);
  const type = matchName(given, Object.keys(variants));
  return { type: type ?? given, members, properties: type ? variants[type] : {} };
}

/** The keys of the field that a refusal's path leads to, if it leads to one of this node's. */
export function fieldAt(
  path: ValuePath,
  id: string,
  node: Members,
  entry: CatalogEntry,
): string[] | undefined {
  const [, owner, key, inner] = path;
  const name = matchName(String(key), ["input", ...Object.keys(entry.properties)]);
  if (owner !== id || !name) return undefined;
  const property = entry.properties[name];
  if (!property?.variants) return [name];
  const innerName = matchName(
    String(inner),
    Object.keys(variantOf(property, memberOf(node, name)).properties),
  );
  return innerName ? [name, innerName] : [name];
}

const AXES = ["x", "y", "z"];

/** What each number of a list of fixed length stands for. */
export function partNames(name: string, length: number): string[] {
  if (length === 6) return AXES.flatMap((axis) => [`${axis} from`, `${axis} to`]);
  if (length === 2) return name === "viewSize" ? ["width", "height"] : ["from", "to"];
  return Array.from({ length }, (_, at) => AXES[at] ?? String(at + 1));
}

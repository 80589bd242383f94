// What the search box lists: what fits the selected node first, and the reason wherever something does not.
import { DATASET_KINDS } from "../../../core/data/dataset.ts";
import { nearestName } from "../../../core/diagnostics/suggest.ts";
import type { Figures } from "../../../core/live/protocol.ts";
import type { CatalogEntry } from "../../inspect/catalog/catalog.ts";
import { stepsBefore } from "./new-nodes.ts";
import { cargoOf } from "./wiring.ts";

export interface Offer {
  readonly entry: CatalogEntry;
  /** Why it does not suit the source. It can be added all the same, and given another input. */
  readonly misfit?: string;
  /** Why it cannot be added. */
  readonly lack?: string;
}

/** What a new node will read. */
export interface Source {
  readonly entry?: CatalogEntry;
  readonly figures?: Figures;
}

/** With nothing typed, these come first, as in ParaView's toolbar. */
const COMMON = [
  ...["Contour", "Slice", "Clip", "Threshold", "Calculator", "Glyph", "StreamTracer", "PlotOverLine"],
  ...["Histogram", "XMLWriter", "CSVWriter", "Screenshot"],
];

export const KIND_NAMES: Readonly<Record<string, string>> = {
  image: "Image",
  rectilinear: "Rectilinear grid",
  curvilinear: "Curvilinear grid",
  polydata: "Polygonal mesh",
  unstructured: "Unstructured grid",
  table: "Table",
  multiblock: "Multiblock",
  multipiece: "Multipiece",
  amr: "AMR",
};

export function categoryOf(entry: CatalogEntry): string {
  if (cargoOf(entry)) return cargoOf(entry) === "view" ? "view" : "display";
  return entry.role;
}

function misfitOf(entry: CatalogEntry, source: Source, steps: readonly CatalogEntry[]): string | undefined {
  const [port] = Object.values((steps[0] ?? entry).ports);
  if (!port) return undefined;
  const cargo = cargoOf(source.entry);
  if (cargo !== port.takes) return `It cannot read ${cargo === "view" ? "a view" : "a Show"}.`;
  const kind = [...DATASET_KINDS, "table" as const].find((each) => each === source.figures?.kind);
  if (!kind || !port.accepts || port.accepts.includes(kind)) return undefined;
  if (kind === "table") return "It cannot read a table.";
  const kinds = port.accepts.map((each) => KIND_NAMES[each].toLowerCase()).join(" or ");
  const remedy = port.accepts.includes("polydata") ? " Add ExtractSurface first." : "";
  return `It takes only ${kinds} data.${remedy}`;
}

export function lackOf(types: readonly string[], available: readonly string[]): string | undefined {
  const missing = types.filter((type) => !available.includes(type));
  if (missing.length === 0) return undefined;
  const names = missing.map((name) => `"${name}"`).join(", ");
  return `This runtime was built without ${names}. Add that to "include" in its edition, and build it again.`;
}

/** Lower is better. Nothing if the entry does not match. */
function rankOf(entry: CatalogEntry, query: string): number | undefined {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const name = entry.name.toLowerCase();
  const joined = words.join("");
  if (name === joined) return 0;
  if (name.startsWith(joined)) return 1;
  if (words.every((word) => name.includes(word))) return 2;
  const about = [name, categoryOf(entry), entry.description, ...Object.keys(entry.properties)].join(" ");
  if (words.every((word) => about.toLowerCase().includes(word))) return 3;
  return nearestName(joined, [name]) ? 4 : undefined;
}

export function offersFor(
  query: string,
  source: Source,
  catalog: readonly CatalogEntry[],
  available: readonly string[],
): Offer[] {
  const ranked = catalog.flatMap((entry) => {
    const rank = rankOf(entry, query);
    if (rank === undefined) return [];
    const steps = stepsBefore(entry, source.entry, catalog);
    const needed = [...steps, entry].map(({ name }) => name);
    const offer = { entry, misfit: misfitOf(entry, source, steps), lack: lackOf(needed, available) };
    const common = COMMON.includes(entry.name) ? COMMON.indexOf(entry.name) : COMMON.length;
    // A name typed in full comes first whatever stands against it, so that Enter never adds something else.
    const order = [rank > 0, !!offer.lack, !!offer.misfit, rank, entry.role === "source", common].map(Number);
    return { offer, order };
  });
  ranked.sort((one, other) => one.order.map((key, at) => key - other.order[at]).find(Boolean) ?? 0);
  return ranked.map(({ offer }) => offer);
}

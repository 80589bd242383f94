// Decides how each layer's content is shown.
import { arraysOf, findArray } from "../../../../core/data/attributes.ts";
import { lengthOf } from "../../../../core/data/counts.ts";
import type { PolyData, Table } from "../../../../core/data/dataset.ts";
import type { Content } from "../../../../core/live/protocol.ts";
import type { Layer } from "./props.ts";

export type Form = "3D" | "Picture" | "Table" | "Line chart" | "Bar chart";

/** What Text and AnnotateTime give. */
function isCaption({ rowData }: Table): boolean {
  return rowData.length === 1 && findArray(rowData, "Text")?.type === "String";
}

export const rowArraysOf = (leaf: Table | PolyData) =>
  arraysOf(leaf, leaf.kind === "table" ? "ROWS" : "POINTS");

/** The parts of the content whose rows or points a table lists. */
export function leavesIn(content: Content | undefined): readonly (Table | PolyData)[] {
  if (content?.type === "table") return [content.table];
  return content?.type === "surfaces" ? content.surfaces : [];
}

/** The forms that suit a layer, the usual one first. */
export function formsOf({ extract }: Layer): readonly Form[] {
  const content = extract?.content;
  if (content?.type === "picture") return ["Picture"];
  const has = (name: string): boolean => leavesIn(content).some((leaf) => findArray(rowArraysOf(leaf), name));
  if (content?.type === "table") {
    if (isCaption(content.table)) return ["3D"];
    return has("bin_values") ? ["Bar chart", "Line chart", "Table"] : ["Table", "Line chart", "Bar chart"];
  }
  const surfaces = content?.surfaces ?? [];
  // Of anything with faces, only the outside may have been sent, so a table of its points would mislead.
  if (surfaces.length === 0 || surfaces.some(({ polys, strips }) => lengthOf(polys) + lengthOf(strips) > 0))
    return ["3D"];
  return has("arc_length") ? ["Line chart", "Table", "3D"] : ["3D", "Table"];
}

/** The layer that the toolbar acts on: the selected one, or else the last that belongs in the scene. */
export function frontOf(layers: readonly Layer[], selected: string | undefined): Layer | undefined {
  return (
    layers.find(({ id }) => id === selected) ??
    layers.findLast((layer) => formsOf(layer).includes("3D")) ??
    layers.at(-1)
  );
}

export const nameOf = ({ id, label }: Layer): string => label ?? id;

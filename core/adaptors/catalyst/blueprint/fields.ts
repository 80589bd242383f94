// A domain's fields, with what ParaView's `state/metadata/vtk_fields` says about them.

import { type DataArray, dataArray, ROLES, withValues } from "../../../data/array.ts";
import { arraysOf, findArray, withArrays } from "../../../data/attributes.ts";
import { cellCount, pointCount } from "../../../data/counts.ts";
import type { Dataset } from "../../../data/dataset.ts";
import { DUPLICATE, GHOST_ARRAY, HIDDEN_CELL, HIDDEN_POINT } from "../../../data/ghosts.ts";
import { heap } from "../../../data/memory.ts";
import { givesShape } from "../../../data/shape-arrays.ts";
import { floats, interleaved } from "../../../data/values.ts";
import type { ConduitNode } from "./node.ts";
import { checkLength } from "./relations.ts";

/** Says whether the step needs the array of a name. */
export type Wants = (name: string) => boolean;

const ASCENT_GHOSTS = "ascent_ghosts";
/** VTK's attributes that no filter here looks for. Such a field is a plain one. */
const OTHER_ATTRIBUTES = ["edgeflag", "tangents", "processids"];

/** In lower case, as VTK compares them. */
function attributeOf(metadata: ConduitNode | undefined): string | undefined {
  const node = metadata?.child("attribute_type");
  const attribute = node?.text().toLowerCase();
  const known = [...ROLES.map((role) => role.toLowerCase()), "ghosts", ...OTHER_ATTRIBUTES];
  if (attribute === undefined || known.includes(attribute)) return attribute;
  return node?.choice(known);
}

/** It changes a copy, since shared memory is mapped for reading only. */
function withReplacements(array: DataArray, metadata: ConduitNode | undefined): DataArray {
  const replaced = metadata?.child("values_to_replace");
  if (!metadata || !replaced) return array;
  const replacing = metadata.get("replacement_values");
  checkLength(replacing, replaced.tuples, "value to replace");
  const replacements = replacing.numbers();
  const table = new Map(Array.from(replaced.numbers(), (value, at) => [value, replacements[at]]));
  const values = interleaved(array, heap).slice() as unknown as (number | bigint)[];
  const convert = array.type.endsWith("Int64") ? (value: number) => BigInt(Math.trunc(value)) : Number;
  for (let at = 0; at < values.length; at++) {
    const replacement = table.get(Number(values[at]));
    if (replacement !== undefined) values[at] = convert(replacement);
  }
  return withValues(array, values as unknown as Float64Array);
}

/** Ascent has 1 for a ghost and 2 for garbage. AMReX gives 1 beyond the boundary too, so no such cell is ever read. */
function ghostMarks(array: DataArray, isAscent: boolean, association: "POINTS" | "CELLS"): Uint8Array {
  const values = array.type === "UInt8" ? (array.buffers[0] as Uint8Array) : floats(array, heap);
  const marks = new Uint8Array(values);
  if (!isAscent) return marks;
  const [ghost, garbage] =
    association === "CELLS" ? [DUPLICATE | HIDDEN_CELL, DUPLICATE | HIDDEN_CELL] : [DUPLICATE, HIDDEN_POINT];
  for (let at = 0; at < marks.length; at++)
    if (values[at] !== 0) marks[at] = values[at] === 1 ? ghost : garbage;
  return marks;
}

/** Adds marks to those that the dataset has. It takes `marks` over. */
export function withGhosts(data: Dataset, association: "POINTS" | "CELLS", marks: Uint8Array): Dataset {
  const known = findArray(arraysOf(data, association), GHOST_ARRAY)?.buffers[0] as Uint8Array | undefined;
  for (let at = 0; known && at < marks.length; at++) marks[at] |= known[at];
  return withArrays(data, association, dataArray(GHOST_ARRAY, marks));
}

/** A field that the step does not need is checked, but not copied. */
export function withField(data: Dataset, field: ConduitNode, domain: ConduitNode, wants: Wants): Dataset {
  const metadata = domain.find("state/metadata/vtk_fields")?.child(field.name);
  const name = field.child("display_name")?.text() ?? field.name;
  const attribute = attributeOf(metadata);
  const isGhosts = attribute === "ghosts" || name === GHOST_ARRAY || name === ASCENT_GHOSTS;
  const roles = ROLES.filter((role) => role.toLowerCase() === attribute);
  // Pieces find their common points by their global ids.
  const isWanted = isGhosts || attribute === "globalids" || givesShape({ name, roles }) || wants(name);
  const foreign = field.child("association") ? field.child("strides") : field.child("basis");
  if (foreign && !isWanted) return data;
  foreign?.refuse("belongs to a kind of field that is not read", "Give one value for each vertex or element");

  const place = field.get("association").choice(["vertex", "element"]);
  const association = place === "vertex" ? "POINTS" : "CELLS";
  const count = place === "vertex" ? pointCount(data) : cellCount(data);
  if (field.child("matset_values") && !field.child("values")) return data;
  const values = field.get("values");
  // As in ParaView, a domain may leave a field without values.
  if (values.tuples === 0) return data;
  checkLength(values, count, place);
  if (!isWanted) return data;

  const array = withReplacements(values.array(name), metadata);
  if (!isGhosts) return withArrays(data, association, { ...array, roles });
  if (array.components > 1) values.refuse("has components", `Give one mark for each ${place}`);
  const isAscent = name === ASCENT_GHOSTS && attribute !== "ghosts";
  return withGhosts(data, association, ghostMarks(array, isAscent, association));
}

/** The arrays of `state/fields`, which belong to no point or cell. */
export function readFieldData(holder: ConduitNode): DataArray[] {
  return (holder.find("state/fields")?.children ?? []).map((field) =>
    field.isText ? dataArray(field.name, [field.text()]) : field.array(field.name),
  );
}

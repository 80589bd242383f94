// A material set, in any of the Blueprint's four layouts, as one cell array of volume fractions for each material.
import { type DataArray, dataArray } from "../../../data/array.ts";
import type { Wants } from "./fields.ts";
import type { ConduitNode } from "./node.ts";
import { checkLength, readIndices, readRuns } from "./relations.ts";

const nameOf = (material: ConduitNode): string => `volume_fraction_${material.name}`;

/** Calls `visit` with each item of a one-to-many relation, and the place of each of its members among `total` values. */
function eachMember(
  relation: ConduitNode,
  total: number,
  visit: (item: number, place: number) => void,
): void {
  const node = relation.child("indices");
  const indices = node && readIndices(node, total, "volume fractions");
  const length = indices?.length ?? total;
  const hasRuns = relation.child("sizes") ?? relation.child("offsets");
  const runs = hasRuns && readRuns(relation, length);
  for (let item = 0; item < (runs?.sizes.length ?? length); item++) {
    const start = runs?.starts[item] ?? item;
    for (let at = start; at < start + (runs?.sizes[item] ?? 1); at++) visit(item, indices?.[at] ?? at);
  }
}

/** The cell of each item of a relation. Without ids, there is an item for each cell. */
function cellsOf(relation: ConduitNode, values: ConduitNode, ids: ConduitNode | undefined, cells: number) {
  const items = relation.child("sizes") ?? relation.child("offsets") ?? relation.child("indices") ?? values;
  checkLength(items, ids?.tuples ?? cells, ids ? "element id" : "element");
  return ids && readIndices(ids, cells, "elements");
}

function ownBuffer(material: ConduitNode, ids: ConduitNode | undefined, cells: number): DataArray {
  const values = material.child("values") ?? material;
  const cellOf = cellsOf(material, values, ids, cells);
  if (!cellOf && values === material) return values.array(nameOf(material));
  const given = values.numbers();
  const fractions = new Float64Array(cells);
  eachMember(material, given.length, (item, place) => {
    fractions[cellOf?.[item] ?? item] += given[place];
  });
  return dataArray(nameOf(material), fractions);
}

function sharedBuffer(matset: ConduitNode, cells: number, wants: Wants): DataArray[] {
  const materials = matset.get("material_map").children;
  const wanted = materials.filter((material) => wants(nameOf(material)));
  if (wanted.length === 0) return [];
  const [values, ids] = [matset.get("volume_fractions"), matset.get("material_ids")];
  checkLength(ids, values.tuples, "volume fraction");
  const cellOf = cellsOf(matset, values, matset.child("element_ids"), cells);
  const [given, numbers] = [values.numbers(), ids.numbers()];
  const known = new Set(materials.map((material) => material.integer()));
  const columns = new Map(wanted.map((material) => [material.integer(), new Float64Array(cells)]));
  eachMember(matset, given.length, (item, place) => {
    if (!known.has(numbers[place]))
      ids.refuse(`holds ${numbers[place]} at ${place}`, 'Give only the numbers of "material_map"');
    const fractions = columns.get(numbers[place]);
    if (fractions) fractions[cellOf?.[item] ?? item] += given[place];
  });
  return wanted.map((material) =>
    dataArray(nameOf(material), columns.get(material.integer()) as Float64Array),
  );
}

export function readMaterials(matset: ConduitNode, cells: number, wants: Wants): DataArray[] {
  const materials = matset.get("volume_fractions").children;
  if (materials.length === 0) return cells > 0 ? sharedBuffer(matset, cells, wants) : [];
  // A material that a domain names but lacks fills none of it.
  const absent = (matset.child("material_map")?.children ?? []).filter(
    ({ name }) => !matset.get("volume_fractions").child(name),
  );
  return [...materials, ...absent]
    .filter((material) => wants(nameOf(material)))
    .map((material) =>
      absent.includes(material)
        ? dataArray(nameOf(material), new Float64Array(cells))
        : ownBuffer(material, matset.child("element_ids")?.get(material.name), cells),
    );
}

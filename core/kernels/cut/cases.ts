import type { Floats } from "../../data/array.ts";
import { PIXEL, POLYHEDRON } from "../../data/cell-types.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import type { CellCursor } from "../cells/cell-cursor.ts";
import { type Faces, LINEAR_DIMENSIONS, SOLID_FACES, swapAligned } from "../cells/cell-shapes.ts";
import { windAlike } from "../cells/wind-faces.ts";
import { type CrossedEdge, type Side, simplicesOf } from "./loops.ts";

/** A cell's faces, all wound alike. A polygon or a line is its own one face. */
export function facesOf(cursor: CellCursor): Faces {
  if (cursor.type !== POLYHEDRON) return SOLID_FACES[cursor.type] ?? [rimOf(cursor)];
  onlyFor("unstructured");
  return windAlike(cursor.faces());
}

function rimOf({ type, size }: CellCursor): number[] {
  return Array.from({ length: size }, (_, corner) => (type === PIXEL ? swapAligned(corner) : corner));
}

/** Whether a solid is a mirror image of its shape, so that its faces are wound towards its inside. */
export function isMirrored(faces: Faces, cursor: CellCursor, points: Floats): boolean {
  const face = faces[0];
  let apex = cursor.size - 1;
  while (apex > 0 && face.includes(apex)) apex--;
  const o = 3 * cursor.point(face[0]);
  const u = 3 * cursor.point(face[1]);
  const v = 3 * cursor.point(face[face.length - 1]);
  const w = 3 * cursor.point(apex);
  let volume = 0;
  for (let x = 0; x < 3; x++) {
    const y = x === 2 ? 0 : x + 1;
    const z = x === 0 ? 2 : x - 1;
    const normal =
      (points[u + y] - points[o + y]) * (points[v + z] - points[o + z]) -
      (points[u + z] - points[o + z]) * (points[v + y] - points[o + y]);
    volume += normal * (points[w + x] - points[o + x]);
  }
  return volume > 0;
}

/** `simplicesOf` for the cell at a cursor. */
export function cutOf(cursor: CellCursor, isAbove: Side): CrossedEdge[] {
  return simplicesOf(facesOf(cursor), LINEAR_DIMENSIONS[cursor.type], isAbove);
}

const tables: Int32Array[][] = [];

function deriveCase(cursor: CellCursor, above: number): Int32Array {
  return Int32Array.from(cutOf(cursor, (corner) => ((above >> corner) & 1) === 1).flat());
}

/** `cutOf` for a cell of a fixed shape, as a flat list of corners. Bit `c` of `above` is corner `c`'s side. */
export function caseOf(cursor: CellCursor, above: number): Int32Array {
  tables[cursor.type] ??= new Array(1 << cursor.size);
  const table = tables[cursor.type];
  table[above] ??= deriveCase(cursor, above);
  return table[above];
}

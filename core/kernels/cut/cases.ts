import type { Floats } from "../../data/array.ts";
import { PIXEL, POLYHEDRON } from "../../data/cell-types.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import type { CellCursor } from "../cells/cell-cursor.ts";
import { type Faces, LINEAR_DIMENSIONS, SOLID_FACES, swapAligned } from "../cells/cell-shapes.ts";
import { windAlike } from "../cells/wind-faces.ts";
import { isLeftHanded } from "./handedness.kernel.ts";
import { type CrossedEdge, type Side, simplicesOf } from "./loops.ts";

/** The faces of any cell but a polyhedron. A polygon or a line is its own one face. */
export function fixedFaces(type: number, size: number): Faces {
  return (
    SOLID_FACES[type] ?? [
      Array.from({ length: size }, (_, corner) => (type === PIXEL ? swapAligned(corner) : corner)),
    ]
  );
}

/** A cell's faces, all wound alike. */
export function facesOf(cursor: CellCursor): Faces {
  if (cursor.type !== POLYHEDRON) return fixedFaces(cursor.type, cursor.size);
  onlyFor("unstructured");
  return windAlike(cursor.faces());
}

/** The last corner that is not on a face. */
export function apexOf(face: readonly number[], size: number): number {
  let apex = size - 1;
  while (apex > 0 && face.includes(apex)) apex--;
  return apex;
}

/** Whether a solid is a mirror image of its shape, so that its faces are wound towards its inside. */
export function isMirrored([face]: Faces, cursor: CellCursor, points: Floats): boolean {
  const apex = cursor.point(apexOf(face, cursor.size));
  return isLeftHanded(
    points,
    cursor.point(face[0]),
    cursor.point(face[1]),
    cursor.point(face[face.length - 1]),
    apex,
  );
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

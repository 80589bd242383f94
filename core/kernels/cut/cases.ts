import { PIXEL, POLYHEDRON } from "../../data/cell-types.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import type { CellCursor } from "../cells/cell-cursor.ts";
import { type Faces, LINEAR_DIMENSIONS, SOLID_FACES, swapAligned } from "../cells/cell-shapes.ts";
import { windAlike } from "../cells/wind-faces.ts";
import { simplicesOf } from "./loops.ts";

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

const tables: Int32Array[][] = [];

function deriveCase({ type, size }: CellCursor, above: number): Int32Array {
  const isAbove = (corner: number): boolean => ((above >> corner) & 1) === 1;
  return Int32Array.from(simplicesOf(fixedFaces(type, size), LINEAR_DIMENSIONS[type], isAbove).flat());
}

/** `simplicesOf` for a cell of a fixed shape, as a flat list of corners. Bit `c` of `above` is corner `c`'s side. */
export function caseOf(cursor: CellCursor, above: number): Int32Array {
  tables[cursor.type] ??= new Array(1 << cursor.size);
  const table = tables[cursor.type];
  table[above] ??= deriveCase(cursor, above);
  return table[above];
}

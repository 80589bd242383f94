import type { Floats } from "../../data/array.ts";
import { CELL_SIZES, QUAD } from "../../data/cell-types.ts";
import type { CellCursor } from "./cell-cursor.ts";
import { type Faces, SOLID_FACES } from "./cell-shapes.ts";
import { FIRST_FRAME, FRAME_ROW, formOf, IRREGULAR } from "./form.kernel.ts";

/** A frame at each corner where three faces meet. Those of a tetrahedron all span the same volume, so it has one. */
function framesOf(faces: Faces, size: number): number[][] {
  return Array.from({ length: size > 4 ? size : 1 }, (_, corner) => {
    const around = faces.filter((face) => face.includes(corner));
    const next = around.map((face) => face[(face.indexOf(corner) + 1) % face.length]);
    const before = around[0]?.at(around[0].indexOf(corner) - 1) as number;
    return next.length === 3 ? [corner, ...new Set([before, ...next])] : [];
  });
}

function frameTable(): Uint8Array {
  const table = new Uint8Array(CELL_SIZES.length * FRAME_ROW);
  for (const [type, size] of CELL_SIZES.entries()) {
    const faces = type === QUAD ? [[0, 1, 2, 3]] : (SOLID_FACES[type] ?? []);
    const frames = framesOf(faces, size).flat();
    const quads = faces.filter((face) => face.length === 4).flat();
    const end = FIRST_FRAME + frames.length;
    table.set([end, end + quads.length, ...frames, ...quads], type * FRAME_ROW);
  }
  return table;
}

/** The table that `formOf` reads. */
export const FRAMES = /* @__PURE__ */ frameTable();

/** The form of the linear cell at a cursor. */
export function formAt({ ids, start, type }: CellCursor, points: Floats): number {
  return CELL_SIZES[type] === 0 ? IRREGULAR : formOf(points, ids, start, FRAMES, type);
}

// How each quadratic cell divides into linear ones, derived from its edges and faces.
import {
  BIQUADRATIC_QUAD,
  HEXAHEDRON,
  LINE,
  PYRAMID,
  QUAD,
  QUADRATIC_EDGE,
  QUADRATIC_HEXAHEDRON,
  QUADRATIC_PYRAMID,
  QUADRATIC_QUAD,
  QUADRATIC_TETRA,
  QUADRATIC_TRIANGLE,
  QUADRATIC_WEDGE,
  TETRA,
  TRIANGLE,
  TRIQUADRATIC_HEXAHEDRON,
  WEDGE,
} from "../../data/cell-types.ts";

export interface Subdivision {
  /** For each node, the corners that it lies midway between. A cell that lacks the last nodes must be given them. */
  readonly nodes: readonly (readonly number[])[];
  readonly cells: readonly { readonly type: number; readonly nodes: readonly number[] }[];
}

/** Reads lists of corners, one digit for each: "01 0123" is the edge from 0 to 1, and then a face. */
const corners = (text: string): number[][] => text.split(" ").map((word) => Array.from(word, Number));

/**
 * `middles` lists the nodes after the corners, in VTK's order. Each corner gets a half-size copy of the cell.
 * `fillers` are the cells between those copies, each node given by two corners that it lies midway between.
 */
function subdivide(type: number, middles: string, ...fillers: [type: number, nodes: string][]): Subdivision {
  const count = Math.max(...corners(middles).flat()) + 1;
  const ring = Array.from({ length: count }, (_, corner) => corner);
  const nodes = [...ring.map((corner) => [corner]), ...corners(middles)];
  const between = (pair: number[]): number =>
    nodes.findIndex((node) => pair.every((corner) => node.includes(corner)));
  const copies = ring.map((corner) => ({ type, nodes: ring.map((other) => between([corner, other])) }));
  return {
    nodes,
    cells: [...copies, ...fillers.map(([type, pairs]) => ({ type, nodes: corners(pairs).map(between) }))],
  };
}

export function subdivisionOf(type: number): Subdivision | undefined {
  const around = (type: number, ...cells: string[]) => cells.map((cell): [number, string] => [type, cell]);
  switch (type) {
    case QUADRATIC_EDGE:
      return subdivide(LINE, "01");
    case QUADRATIC_TRIANGLE:
      return subdivide(TRIANGLE, "01 12 20", [TRIANGLE, "01 12 20"]);
    case QUADRATIC_QUAD:
    case BIQUADRATIC_QUAD:
      return subdivide(QUAD, "01 12 23 30 0123");
    case QUADRATIC_TETRA:
      return subdivide(
        TETRA,
        "01 12 20 03 13 23",
        ...around(TETRA, "20 13 01 12", "20 13 12 23", "20 13 23 03", "20 13 03 01"),
      );
    case QUADRATIC_HEXAHEDRON:
    case TRIQUADRATIC_HEXAHEDRON:
      return subdivide(
        HEXAHEDRON,
        "01 12 23 30 45 56 67 74 04 15 26 37 0374 1265 0154 3267 0123 4567 01234567",
      );
    case QUADRATIC_WEDGE:
      return subdivide(
        WEDGE,
        "01 12 20 34 45 53 03 14 25 0143 1254 2035",
        ...around(WEDGE, "01 12 20 04 15 23", "04 15 23 34 45 53"),
      );
    case QUADRATIC_PYRAMID:
      return subdivide(
        PYRAMID,
        "01 12 23 30 04 14 24 34 0123",
        [PYRAMID, "34 24 14 04 02"],
        ...around(TETRA, "01 04 14 02", "12 14 24 02", "23 24 34 02", "30 34 04 02"),
      );
    default:
      return undefined;
  }
}

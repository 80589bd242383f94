// The topology of the linear cells. Every other table of cases is derived from these faces.
import {
  HEXAGONAL_PRISM,
  HEXAHEDRON,
  LINE,
  PENTAGONAL_PRISM,
  PIXEL,
  POLY_LINE,
  POLY_VERTEX,
  POLYGON,
  POLYHEDRON,
  PYRAMID,
  QUAD,
  TETRA,
  TRIANGLE,
  TRIANGLE_STRIP,
  VERTEX,
  VOXEL,
  WEDGE,
} from "../../data/cell-types.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import { alignedFaces, type Faces, prism, swapAligned } from "./prisms.ts";

export { type Faces, swapAligned };

/** A cone whose first `sides` corners go counter-clockwise when seen from its apex. */
function cone(sides: number): number[][] {
  const ring = Array.from({ length: sides }, (_, corner) => corner);
  return [ring.toReversed(), ...ring.map((corner) => [corner, (corner + 1) % sides, sides])];
}

function solidFaces(): Readonly<Record<number, Faces | undefined>> {
  return {
    [TETRA]: cone(3),
    [PYRAMID]: cone(4),
    // VTK numbers a wedge's first triangle the other way round from its other prisms.
    [WEDGE]: prism(3).map((face) => face.reverse()),
    [HEXAHEDRON]: prism(4),
    [VOXEL]: alignedFaces(3),
    [PENTAGONAL_PRISM]: prism(5),
    [HEXAGONAL_PRISM]: prism(6),
  };
}

/** The faces of each solid of a fixed shape, by cell type. */
export const SOLID_FACES = /* @__PURE__ */ solidFaces();

/** Each edge of some faces once, as its two corners, the lower first. */
export function edgesOf(faces: Faces): [number, number][] {
  return faces.flatMap((face) =>
    face.flatMap((corner, at): [number, number][] => {
      const next = face[(at + 1) % face.length];
      return corner < next ? [[corner, next]] : [];
    }),
  );
}

function linearDimensions(): Int8Array {
  const dimensions = new Int8Array(256).fill(-1);
  const byDimension = [
    [VERTEX, POLY_VERTEX],
    [LINE, POLY_LINE],
    [TRIANGLE, TRIANGLE_STRIP, POLYGON, PIXEL, QUAD],
    [POLYHEDRON, ...Object.keys(SOLID_FACES).map(Number)],
  ];
  for (const [dimension, types] of byDimension.entries())
    for (const type of types) dimensions[type] = dimension;
  return dimensions;
}

/** The dimension of each linear cell type by number; -1 for the empty cell and for all other types. */
export const LINEAR_DIMENSIONS = /* @__PURE__ */ linearDimensions();

export function unsupportedCell(type: number): CatalyzeError {
  return new CatalyzeError(`It cannot treat cells of VTK type ${type}.`, {
    remedy: 'VTK defines no cell of that type. Check "types": readers and writers pass any number through.',
  });
}

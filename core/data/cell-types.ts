// VTK's numbers for cell types. Points are ordered within a cell as VTK orders them.
export const EMPTY_CELL = 0;
export const VERTEX = 1;
export const POLY_VERTEX = 2;
export const LINE = 3;
export const POLY_LINE = 4;
export const TRIANGLE = 5;
export const TRIANGLE_STRIP = 6;
export const POLYGON = 7;
export const PIXEL = 8;
export const QUAD = 9;
export const TETRA = 10;
export const VOXEL = 11;
export const HEXAHEDRON = 12;
export const WEDGE = 13;
export const PYRAMID = 14;
export const PENTAGONAL_PRISM = 15;
export const HEXAGONAL_PRISM = 16;
export const QUADRATIC_EDGE = 21;
export const QUADRATIC_TRIANGLE = 22;
export const QUADRATIC_QUAD = 23;
export const QUADRATIC_TETRA = 24;
export const QUADRATIC_HEXAHEDRON = 25;
export const QUADRATIC_WEDGE = 26;
export const QUADRATIC_PYRAMID = 27;
export const BIQUADRATIC_QUAD = 28;
export const TRIQUADRATIC_HEXAHEDRON = 29;
export const POLYHEDRON = 42;

/** Each type's number, and its count of points where that is fixed. */
export const CELL_TYPES = {
  vertex: [VERTEX, 1],
  polyVertex: [POLY_VERTEX],
  line: [LINE, 2],
  polyLine: [POLY_LINE],
  triangle: [TRIANGLE, 3],
  triangleStrip: [TRIANGLE_STRIP],
  polygon: [POLYGON],
  pixel: [PIXEL, 4],
  quad: [QUAD, 4],
  tetra: [TETRA, 4],
  voxel: [VOXEL, 8],
  hexahedron: [HEXAHEDRON, 8],
  wedge: [WEDGE, 6],
  pyramid: [PYRAMID, 5],
  pentagonalPrism: [PENTAGONAL_PRISM, 10],
  hexagonalPrism: [HEXAGONAL_PRISM, 12],
  quadraticEdge: [QUADRATIC_EDGE, 3],
  quadraticTriangle: [QUADRATIC_TRIANGLE, 6],
  quadraticQuad: [QUADRATIC_QUAD, 8],
  quadraticTetra: [QUADRATIC_TETRA, 10],
  quadraticHexahedron: [QUADRATIC_HEXAHEDRON, 20],
  quadraticWedge: [QUADRATIC_WEDGE, 15],
  quadraticPyramid: [QUADRATIC_PYRAMID, 13],
  biquadraticQuad: [BIQUADRATIC_QUAD, 9],
  triquadraticHexahedron: [TRIQUADRATIC_HEXAHEDRON, 27],
  polyhedron: [POLYHEDRON],
} as const;

export type CellTypeName = keyof typeof CELL_TYPES;

/** The count of points by type number; 0 where it varies or the type is unknown. */
export const CELL_SIZES = /* @__PURE__ */ cellSizes();

function cellSizes(): Uint8Array {
  const sizes = new Uint8Array(256);
  for (const [type, size = 0] of Object.values(CELL_TYPES)) sizes[type] = size;
  return sizes;
}

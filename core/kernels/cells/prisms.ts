// The faces of prisms, among them the cells of a lattice.

/** Lists of corners, each counter-clockwise when seen from outside the cell. */
export type Faces = readonly (readonly number[])[];

/** A prism whose first `sides` corners go counter-clockwise when seen from its other end. */
export function prism(sides: number): number[][] {
  const ring = Array.from({ length: sides }, (_, corner) => corner);
  const walls = ring.map((corner) => [
    corner,
    (corner + 1) % sides,
    ((corner + 1) % sides) + sides,
    corner + sides,
  ]);
  return [ring.toReversed(), ring.map((corner) => corner + sides), ...walls];
}

/** Swaps a corner's number between the order of pixels and voxels (x, then y, then z) and that of quads and hexahedra. */
export function swapAligned(corner: number): number {
  return corner ^ ((corner >> 1) & 1);
}

/** The faces of a line, a pixel or a voxel, by its dimension. The first two are their own one face. */
export function alignedFaces(dimension: number): Faces {
  const faces = dimension === 3 ? prism(4) : [[0, 1, 2, 3].slice(0, 2 * dimension)];
  return faces.map((face) => face.map(swapAligned));
}

// Measures of meshes, written plainly and apart from the kernels that they check.
import { CellCursor } from "../../core/kernels/cells/cell-cursor.ts";
import { cellList, pointList } from "./grids.ts";

export const minus = (a, b) => a.map((value, axis) => value - b[axis]);
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a, b) =>
  [0, 1, 2].map((x) => a[(x + 1) % 3] * b[(x + 2) % 3] - a[(x + 2) % 3] * b[(x + 1) % 3]);
export const sum = (values) => values.reduce((total, value) => total + value, 0);
const sidesOf = (ring) => ring.map((member, at) => [member, ring[(at + 1) % ring.length]]);
export const centreOf = (corners) =>
  [0, 1, 2].map((axis) => sum(corners.map((corner) => corner[axis])) / corners.length);
export const triangleArea = ([a, b, c]) => Math.hypot(...cross(minus(b, a), minus(c, a))) / 2;
/** The signed volume between a triangle and the origin. */
export const volumeUnder = ([a, b, c]) => dot(a, cross(b, c)) / 6;

/** A polygon as triangles around its centre, which does not depend on where its list of corners starts. */
export function wedgesOf(corners) {
  const centre = centreOf(corners);
  return sidesOf(corners).map((side) => [centre, ...side]);
}

/** Each polygon of a surface, or each face of each solid, as point ids. */
export function polygonList(data) {
  const cursor = new CellCursor(data);
  return cellList(data).flatMap(({ ids }, cell) => {
    const faces = cursor.moveTo(cell).faces();
    return faces.length > 0 ? faces.map((face) => face.map((corner) => ids[corner])) : [ids];
  });
}

function triangleList(data) {
  const points = pointList(data);
  return polygonList(data).flatMap((ids) => wedgesOf(ids.map((id) => points[id])));
}

export function totalArea(surface) {
  return sum(triangleList(surface).map(triangleArea));
}

export function totalLength(lines) {
  const points = pointList(lines);
  return sum(cellList(lines).map(({ ids: [a, b] }) => Math.hypot(...minus(points[a], points[b]))));
}

/** The volume of solids, or that within a closed surface. It is negative where they face inwards. */
export function signedVolume(data) {
  return sum(triangleList(data).map(volumeUnder));
}

/** Whether there are edges and each is passed once in each direction, which makes a surface closed and consistently wound. */
export function isWatertight(surface) {
  const edges = polygonList(surface).flatMap(sidesOf);
  const passed = new Set(edges.map(String));
  return edges.length > 0 && passed.size === edges.length && edges.every(([a, b]) => passed.has(`${b},${a}`));
}

/** The faces of a mesh of solids that belong to only one of them. */
export function unsharedFaces(grid) {
  const faces = new Map();
  for (const face of polygonList(grid)) {
    const key = face.toSorted().join();
    if (!faces.delete(key)) faces.set(key, face);
  }
  return [...faces.values()];
}

/** Numbers in [0, 1) that are the same on every run. */
export function seededRandom(seed) {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

/**
 * The area and the volume of a profile of [radius, height] turned once about an axis in `sides` straight steps. The
 * profile starts and ends on the axis.
 */
export function turnedProfile(profile, sides) {
  const half = Math.PI / sides;
  const bands = profile.slice(1).map(([r1, z1], at) => {
    const [r0, z0] = profile[at];
    return {
      area: sides * (r0 + r1) * Math.sin(half) * Math.hypot((r1 - r0) * Math.cos(half), z1 - z0),
      volume: (sides * Math.sin(2 * half) * Math.abs(z1 - z0) * (r0 * r0 + r0 * r1 + r1 * r1)) / 6,
    };
  });
  return { area: sum(bands.map(({ area }) => area)), volume: sum(bands.map(({ volume }) => volume)) };
}

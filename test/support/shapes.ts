// Mirror images of cells, and concave cells beside the same shapes in convex ones.

import { image, rectilinearGrid } from "../../core/data/grids.ts";
import { polyData, unstructuredGrid } from "../../core/data/meshes.ts";
import { moved } from "./cells.ts";
import { seededRandom } from "./geometry.ts";
import { cellList, pointList, VOLUMES } from "./grids.ts";

/** The same cells on points mirrored in x, so that each is numbered the other way round. */
export const mirrorImage = (data) => moved(data, (x, y, z) => [-x, y, z]);

/** Turned about no axis of its own, so that nothing stays collinear or coplanar but for rounding. */
export function tilted(data) {
  const turn = (a, b, angle) => [
    a * Math.cos(angle) - b * Math.sin(angle),
    a * Math.sin(angle) + b * Math.cos(angle),
  ];
  return moved(data, (x, y, z) => {
    const [u, v] = turn(x, y, 0.7);
    return [u, ...turn(v, z, 0.4)];
  });
}

/** A mesh of `[type, ids]` for cells of a fixed shape, and `[42, faces]` for polyhedra. */
export function meshOf(points, cells) {
  const ends = (lists) => lists.reduce((all, { length }) => (all.push(all.at(-1) + length) ? all : all), [0]);
  const ids = cells.map(([type, own]) => (type === 42 ? [...new Set(own.flat())] : own));
  const faces = cells.map(([type, own]) => (type === 42 ? own : []));
  return unstructuredGrid({
    points: points.flat(),
    types: cells.map(([type]) => type),
    connectivity: ids.flat(),
    offsets: ends(ids),
    ...(faces.flat().length > 0 && {
      faces: { connectivity: faces.flat(2), offsets: ends(faces.flat()), cellOffsets: ends(faces) },
    }),
  });
}

const MIRRORS = { 10: "0213", 11: "45670123", 12: "45670123", 13: "021354", 14: "03214" };

/** The same mesh of linear solids, with those that `isChosen` names numbered the other way round. */
export function renumbered(data, isChosen) {
  const cells = cellList(data).map(({ type, ids }, cell) => [
    type,
    isChosen(cell) ? [...MIRRORS[type]].map((corner) => ids[corner]) : ids,
  ]);
  return meshOf(pointList(data), cells);
}

const ring = (text) => text.split(" ").map((word) => [...word].map(Number));

/** Counter-clockwise outlines, each with its area and its triangles. */
export const OUTLINES = {
  dart: [ring("00 42 04 22"), 4, ring("013 312")],
  ell: [ring("00 20 21 11 12 02"), 3, ring("012 023 034 045")],
  "ell with hanging nodes": [ring("00 10 20 21 11 12 02 01"), 3, ring("123 134 014 047 745 756")],
  you: [ring("00 30 33 23 21 11 13 03"), 7, ring("014 045 124 234 057 567")],
  comb: [
    ring("00 50 53 43 41 31 33 23 21 11 13 03"),
    11,
    [
      [0, 1, 4],
      [1, 2, 4],
      [2, 3, 4],
      [0, 4, 5],
      [0, 5, 8],
      [5, 6, 8],
      [6, 7, 8],
      [0, 8, 9],
      [0, 9, 11],
      [9, 10, 11],
    ],
  ],
  hook: [
    ring("00 50 55 15 12 32 33 23 24 44 41 01"),
    15,
    [
      [0, 1, 10],
      [0, 10, 11],
      [1, 2, 9],
      [1, 9, 10],
      [2, 3, 8],
      [2, 8, 9],
      [3, 4, 7],
      [3, 7, 8],
      [4, 5, 6],
      [4, 6, 7],
    ],
  ],
};

/** An outline as one polygon, and as triangles. */
export function flatPair([corners, , triangles]) {
  const points = corners.flatMap(([x, y]) => [x, y, 0]);
  return [
    polyData({ points, polys: { connectivity: corners.map((_, id) => id), size: corners.length } }),
    polyData({ points, polys: { connectivity: triangles.flat(), size: 3 } }),
  ];
}

/** Each face starts anywhere and runs either way. */
function shuffled(faces, random) {
  return faces.map((face) => {
    const start = Math.floor(random() * face.length);
    const turned = [...face.slice(start), ...face.slice(0, start)];
    return random() < 0.5 ? turned : turned.reverse();
  });
}

/** Layers of height 1 over an outline: as a cell each, of `type`, and as wedges. */
export function prismPair([corners, , triangles], { type = 42, layers = 2, seed = 1 } = {}) {
  const random = seededRandom(7919 * seed);
  const n = corners.length;
  const points = Array.from({ length: layers + 1 }, (_, z) => corners.map(([x, y]) => [x, y, z])).flat();
  const [cells, wedges] = [[], []];
  for (let first = 0; first < layers * n; first += n) {
    const [low, high] = [first, first + n].map((start) => corners.map((_, id) => start + id));
    const walls = low.map((id, at) => [id, low[(at + 1) % n], high[(at + 1) % n], high[at]]);
    cells.push([type, type === 42 ? shuffled([low, high, ...walls], random) : [...low, ...high]]);
    for (const [a, b, c] of triangles) wedges.push([13, [low[a], low[c], low[b], high[a], high[c], high[b]]]);
  }
  return [meshOf(points, cells), meshOf(points, wedges)];
}

const CUBE = ring("000 100 110 010 001 101 111 011");
const CUBE_FACES = ring("0321 4567 0154 1265 2376 3047");

/**
 * Groups of unit cubes: as a polyhedron each, and as hexahedra. A group is a word for each cube, such as "000 100".
 * With no seed, all faces run counter-clockwise from outside.
 */
export function blockPair(groups, seed = 0) {
  const random = seededRandom(7919 * seed);
  const known = new Map();
  const idOf = (point) => known.get(String(point)) ?? known.set(String(point), known.size).size - 1;
  const hexahedra = groups.map((group) =>
    ring(group).map((cube) => CUBE.map((corner) => idOf(corner.map((step, axis) => cube[axis] + step)))),
  );
  const cells = hexahedra.map((group) => {
    const outer = new Map();
    for (const face of group.flatMap((ids) =>
      CUBE_FACES.map((corners) => corners.map((corner) => ids[corner])),
    ))
      if (!outer.delete(String(face.toSorted()))) outer.set(String(face.toSorted()), face);
    const faces = [...outer.values()];
    return [
      group.length === 1 ? 12 : 42,
      group.length === 1 ? group[0] : seed ? shuffled(faces, random) : faces,
    ];
  });
  const points = [...known.keys()].map((text) => text.split(",").map(Number));
  return [
    meshOf(points, cells),
    meshOf(
      points,
      hexahedra.flat().map((ids) => [12, ids]),
    ),
  ];
}

const RING = "000 100 200 010 210 020 120 220";
const raised = (group, z) => group.replace(/\d\b/g, z);

/** Groups for `blockPair`. */
export const BLOCKS = {
  ell: ["000 100 010"],
  "ell around a cube": ["000 100 010", "110"],
  tripod: ["000 100 010 001"],
  ring: [RING],
  cup: [`${RING} 110 ${raised(RING, 1)}`],
  "cup with a plug": [`${RING} 110 ${raised(RING, 1)}`, "111 112"],
  "two holes": [`${RING} 300 400 410 420 320`],
  table: [`${raised(RING, 1)} 111 000 200 020 220`],
  spiral: ["000 100 200 210 220 221 121 021 022 012"],
};

/** Each fills [-1, 1]^3 with n cells along an edge, and is left-handed. */
export const MIRRORED_GRIDS = {
  "an image with a negative spacing": (n) =>
    image({ dimensions: [n + 1, n + 1, n + 1], origin: [-1, 1, -1], spacing: [2 / n, -2 / n, 2 / n] }),
  "an image whose direction mirrors": (n) =>
    image({
      dimensions: [n + 1, n + 1, n + 1],
      origin: [-1, -1, -1],
      spacing: [2 / n, 2 / n, 2 / n],
      direction: [0, 1, 0, 1, 0, 0, 0, 0, 1],
    }),
  "falling coordinates"(n) {
    const falling = Array.from({ length: n + 1 }, (_, at) => 1 - (2 * at) / n);
    return rectilinearGrid({ x: falling, y: falling, z: falling });
  },
  "a left-handed curvilinear grid": (n) => mirrorImage(VOLUMES.curvilinear(n)),
};

// The order in which VTK lists the nodes of Lagrange and Bezier cells: corners, then what lies inside each edge, each
// face and the body. A node is given by its whole steps along the three parametric axes.

export type Steps = readonly number[];

/** The node that lies `count` of `degree` steps from `from` towards each of `others`. */
function towards(from: Steps, others: readonly Steps[], degree: number, count = 1): Steps {
  return from.map((start, axis) =>
    others.reduce((sum, to) => sum + (count * (to[axis] - start)) / degree, start),
  );
}

function inside(degree: number): number[] {
  return Array.from({ length: Math.max(0, degree - 1) }, (_, at) => at + 1);
}

function insideEdge([from, to]: readonly Steps[], degree: number): Steps[] {
  return inside(degree).map((count) => towards(from, [to], degree, count));
}

/** Reads lists of corners, one digit for each. */
function pick(corners: readonly Steps[], words: string): Steps[][] {
  return words.split(" ").map((word) => Array.from(word, (corner) => corners[Number(corner)]));
}

/** The nodes inside a triangle or a tetrahedron are those of a smaller one, in its own order. */
function insideSimplex(corners: readonly Steps[], degree: number): Steps[] {
  if (degree < corners.length) return [];
  const inner = corners.map((corner) => towards(corner, corners, degree));
  return simplexNodes(inner, degree - corners.length);
}

function simplexNodes(corners: readonly Steps[], degree: number): Steps[] {
  if (degree === 0) return [corners[0]];
  const isSolid = corners.length === 4;
  const edges = pick(corners, isSolid ? "01 12 20 03 13 23" : "01 12 20");
  const faces = isSolid ? pick(corners, "013 231 032 021") : [];
  return [
    ...corners,
    ...edges.flatMap((edge) => insideEdge(edge, degree)),
    ...[...faces, corners].flatMap((simplex) => insideSimplex(simplex, degree)),
  ];
}

function simplexCorners(dimension: number, degree: number): Steps[] {
  return Array.from({ length: dimension + 1 }, (_, corner) =>
    [1, 2, 3].map((axis) => (axis === corner ? degree : 0)),
  );
}

/** Of a triangle or a tetrahedron. */
export function simplexOrder(dimension: number, degree: number): Steps[] {
  return simplexNodes(simplexCorners(dimension, degree), degree);
}

/** A word stands for the nodes at the start (0), at the end (1) or inside (*) of each axis. */
const BOX_PARTS = [
  "000 100 *00",
  "000 100 110 010 *00 1*0 *10 0*0 **0",
  "000 100 110 010 001 101 111 011 *00 1*0 *10 0*0 *01 1*1 *11 0*1 00* 10* 11* 01* 0** 1** *0* *1* **0 **1 ***",
];

/** Of a curve, a quadrilateral or a hexahedron, with a degree for each of its axes. */
export function boxOrder(degrees: readonly number[]): Steps[] {
  return BOX_PARTS[degrees.length - 1].split(" ").flatMap((word) => {
    const [is, js, ks] = Array.from(word, (letter, axis) =>
      letter === "*" ? inside(degrees[axis]) : [letter === "1" ? degrees[axis] : 0],
    );
    return ks.flatMap((k) => js.flatMap((j) => is.map((i) => [i, j, k])));
  });
}

/** Unlike those of a triangle, the nodes inside a wedge's triangles go row by row. */
export function wedgeOrder(degree: number, height: number): Steps[] {
  const corners = simplexCorners(2, degree);
  const edges = pick(corners, "01 12 20").map((edge) => insideEdge(edge, degree));
  const inner = inside(degree).flatMap((j) => inside(degree - j).map((i) => [i, j]));
  const lift = (nodes: readonly Steps[], layers: readonly number[]): Steps[] =>
    layers.flatMap((k) => nodes.map(([i, j]) => [i, j, k]));
  const [ends, between] = [[0, height], inside(height)];
  return [
    ...lift(corners, ends),
    ...lift(edges.flat(), ends),
    ...corners.flatMap((corner) => lift([corner], between)),
    ...lift(inner, ends),
    ...edges.flatMap((edge) => lift(edge, between)),
    ...lift(inner, between),
  ];
}

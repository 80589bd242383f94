// The cube [0, 1]^3 divided in several ways, with cell arrays given as functions of position.
import { dataArray } from "../../core/data/array.ts";
import { withCellData } from "../../core/data/attributes.ts";
import { image, multiBlock, nonOverlappingAmr, overlappingAmr, rectilinearGrid } from "../../core/index.ts";
import { centresOf, withGhostCells } from "./pieces.ts";

export function filled(grid, fields) {
  const centres = centresOf(grid);
  const arrays = Object.entries(fields).map(([name, field]) =>
    dataArray(
      name,
      Float64Array.from(centres.flatMap((centre) => field(...centre))),
      [field(0, 0, 0)].flat().length,
    ),
  );
  return withCellData(grid, ...arrays);
}

/** The cells from `low` to `high` of the cube, when it has `n` along an edge. */
export function block(n, low, high, fields) {
  const dimensions = high.map((end, axis) => end - low[axis] + 1);
  return filled(
    image({ dimensions, origin: low.map((start) => start / n), spacing: [1 / n, 1 / n, 1 / n] }),
    fields,
  );
}

const octant = (at, width) => [0, 1, 2].map((axis) => ((at >> axis) & 1) * width);
const OCTANTS = [0, 1, 2, 3, 4, 5, 6, 7];

function octantBlock(n, at, fields, margin = 0) {
  const low = octant(at, n / 2);
  return block(
    n,
    low.map((start) => Math.max(0, start - margin)),
    low.map((start) => Math.min(n, start + n / 2 + margin)),
    fields,
  );
}

/** Each has `n` equal cells along an edge. */
export const EVEN = {
  image: (n, fields) => block(n, [0, 0, 0], [n, n, n], fields),
  "a rectilinear grid whose y falls"(n, fields) {
    const x = Array.from({ length: n + 1 }, (_, at) => at / n);
    return filled(rectilinearGrid({ x, y: x.toReversed(), z: x }), fields);
  },
  "a turned and mirrored image"(n, fields) {
    const spacing = [1 / n, 1 / n, 1 / n];
    const direction = [0, 0, -1, 1, 0, 0, 0, 1, 0];
    return filled(
      image({ dimensions: [n + 1, n + 1, n + 1], origin: [1, 0, 0], spacing, direction }),
      fields,
    );
  },
  blocks: (n, fields) => multiBlock(OCTANTS.map((at) => octantBlock(n, at, fields))),
  "blocks with ghosts": (n, fields) =>
    multiBlock(
      OCTANTS.map((at) =>
        withGhostCells(octantBlock(n, at, fields, 1), (...centre) =>
          Number(centre.some((value, axis) => value > 0.5 !== Boolean((at >> axis) & 1))),
        ),
      ),
    ),
};

/** Each has `n` cells along an edge where it is coarsest. */
export const REFINED = {
  "overlapping AMR": (n, fields) =>
    overlappingAmr([
      [EVEN.image(n, fields)],
      [block(2 * n, [0, 2, 2], [n, n + 2, 2 * n], fields)],
      [block(4 * n, [2 * n - 4, 6, 6], [2 * n, 2 * n, 2 * n + 2], fields)],
    ]),
  "non-overlapping AMR": (n, fields) =>
    nonOverlappingAmr([
      [1, 2, 3, 4, 5, 6].map((at) => octantBlock(n, at, fields)),
      [0, 7].map((at) => octantBlock(2 * n, at, fields)),
    ]),
};

/** A rank's share of the blocks. The first rank holds none. */
export function shareOf(data, { rank, size }) {
  const blocks = data.blocks.map((each, at) =>
    1 + (at % (size - 1)) === rank ? each : { ...each, data: null },
  );
  return { ...data, blocks };
}

/** Fractions that pass 1/2 on a sphere. */
export function ball(centre, radius, blur = 0.3) {
  return (...point) => {
    const depth = radius - Math.hypot(...point.map((value, axis) => value - centre[axis]));
    return Math.min(1, Math.max(0, 0.5 + depth / blur));
  };
}

/** Numbers in [0, 1) that depend on the position alone. */
export function noise(seed) {
  return (...point) => {
    const [i, j, k] = point.map((value) => Math.round(value * 960));
    return Math.abs(1e4 * Math.sin(seed + 12.9 * i + 78.2 * j + 37.7 * k)) % 1;
  };
}

/** Whether every edge is passed as often in one direction as in the other. */
export function isClosed(polygons) {
  const balance = new Map();
  for (const ring of polygons) {
    for (const [at, a] of ring.entries()) {
      const b = ring[(at + 1) % ring.length];
      const key = a < b ? `${a} ${b}` : `${b} ${a}`;
      balance.set(key, (balance.get(key) ?? 0) + Math.sign(b - a));
    }
  }
  return polygons.length > 0 && [...balance.values()].every((count) => count === 0);
}

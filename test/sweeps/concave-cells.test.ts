// Concave cells in many positions must give what the same shapes give in convex cells.
import { describe, it } from "vitest";
import { expectClose } from "../support/cells.ts";
import {
  expectFilled,
  expectSameCuts,
  expectSameProbes,
  momentsOf,
  skinOf,
  through,
} from "../support/concave.ts";
import { dot, seededRandom } from "../support/geometry.ts";
import { pointList } from "../support/grids.ts";
import { BLOCKS, blockPair, flatPair, mirrorImage, OUTLINES, prismPair, tilted } from "../support/shapes.ts";

const named = (kind, shapes, make) =>
  Object.entries(shapes).map(([name, shape]) => [`${kind} ${name}`, make(shape)]);
const FLAT = named("polygon", OUTLINES, flatPair);
const SOLID = [
  ...named("prism over", OUTLINES, (outline) => prismPair(outline)),
  ...named("blocks as", BLOCKS, (groups) => blockPair(groups, 3)),
  ["concave hexahedra", prismPair(OUTLINES.dart, { type: 12 })],
  ["concave hexagonal prisms", prismPair(OUTLINES.ell, { type: 16 })],
];

/** Planes through the shape's own corners, edges and faces, and then any. */
function planesThrough([data], count) {
  const random = seededRandom(99_991);
  const points = pointList(data);
  const anyPoint = () => points[Math.floor(random() * points.length)];
  const exact = [
    [1, 0, 0],
    [0, -1, 0],
    [0, 0, 1],
    [0, 0, -1],
    [1, 1, 0],
    [1, -1, 1],
  ];
  return Array.from({ length: count }, (_, at) => {
    const normal =
      at % 3 < 2
        ? exact[Math.floor(random() * exact.length)]
        : [random() - 0.5, random() - 0.5, random() - 0.5];
    return [
      normal,
      at % 3 === 0
        ? dot(normal, anyPoint())
        : 0.37 * dot(normal, anyPoint()) + 0.63 * dot(normal, anyPoint()),
    ];
  });
}

describe.each([...FLAT, ...SOLID])("%s", (_, pair) => {
  it("is cut and clipped", () => {
    for (const [normal, level] of planesThrough(pair, 12)) {
      expectSameCuts(pair, normal, level);
    }
  });

  it("is cut and clipped when mirrored and tilted", () => {
    const turned = pair.map((data) => tilted(mirrorImage(data)));
    for (const [normal, level] of planesThrough(turned, 3)) expectSameCuts(turned, normal, level + 0.01);
  });

  it("is measured and probed", () => {
    for (const own of [pair, pair.map((data) => tilted(mirrorImage(data)))]) {
      expectClose(...own.map(momentsOf));
      expectSameProbes(own);
    }
  });
});

describe.each(SOLID)("%s", (_, pair) => {
  const turned = pair.map((data) => tilted(mirrorImage(data)));

  it("faces outwards", () => {
    for (const own of [pair, turned]) expectClose(skinOf(own[0]), skinOf(pair[1]));
  });

  it("is filled with tetrahedra", () => {
    for (const own of [pair, turned]) expectFilled(own);
    expectFilled(turned, "Tessellate");
  });

  it("is clipped twice, and then filled", () => {
    const planes = planesThrough(pair, 6);
    for (const at of [0, 1, 2]) {
      const [normal, level] = planes[at];
      const clipType = {
        type: "Plane",
        normal,
        origin: normal.map((part) => (part * level) / dot(normal, normal)),
      };
      const halves = pair.map((data) => through(data, ["Clip", { clipType }]));
      if (halves[1].types.length === 0) continue;
      expectSameCuts(halves, ...planes[5 - at]);
      expectFilled(halves);
    }
  });
});

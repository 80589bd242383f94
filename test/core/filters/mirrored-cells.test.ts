// test/sweeps/every-cell.test.ts takes every filter over every type of cell, either way round.
import { expect, test } from "vitest";
import { Clip, Contour, ExtractSurface, MeshQuality } from "../../../core/algorithms.ts";
import { polyData } from "../../../core/data/meshes.ts";
import { mixedMesh } from "../../support/awkward.ts";
import { CELLS, expectClose, moved, pieceOf, singleCell } from "../../support/cells.ts";
import { momentsOf, skinOf, through } from "../../support/concave.ts";
import { expectSameEverywhere } from "../../support/engines.ts";
import { isWatertight, signedVolume } from "../../support/geometry.ts";
import { cellList, pointList, VOLUMES, withFields } from "../../support/grids.ts";
import { onRanks } from "../../support/ranks.ts";
import { run, valuesOf } from "../../support/run.ts";
import { MIRRORED_GRIDS, meshOf, mirrorImage, renumbered } from "../../support/shapes.ts";

test("every solid has a positive volume and outward faces as its mirror image too", () => {
  for (const [type, [dimension, size]] of Object.entries(CELLS)) {
    const image = mirrorImage(singleCell(type));
    if (dimension === 3) expectClose([momentsOf(image)[0], skinOf(image)[1]], [size, size]);
  }
});

test("the cells that are made of a mirrored grid are not mirrored", () => {
  for (const make of Object.values(MIRRORED_GRIDS)) {
    expectClose(signedVolume(through(make(2), "CleanToGrid")), 8);
    expectClose(signedVolume(through(make(2), "Tetrahedralize")), 8);
    expectClose(
      signedVolume(through(make(2), ["Clip", { clipType: { origin: [0.1, -0.1, 0], normal: [1, 1, 1] } }])),
      4,
    );
  }
});

test("a slice faces the same way through a hexahedron that is collapsed at any edge", () => {
  const ring = [0, 1, 2, 2];
  for (const start of [0, 1, 2, 3]) {
    const base = ring.map((_, at) => ring[(at + start) % 4]);
    const points = [0, 1].flatMap((z) => [
      [0, 0, z],
      [1, 0, z],
      [0, 1, z],
    ]);
    const cell = meshOf(points, [[12, [...base, ...base.map((id) => id + 3)]]]);
    for (const data of [cell, mirrorImage(cell)])
      expectClose(
        signedVolume(through(data, ["Slice", { sliceType: { origin: [0, 0, 0.6], normal: [0, 0, 1] } }])),
        -0.1,
      );
  }
});

test("the faces of flat cells follow their neighbours", () => {
  const pinched = moved(VOLUMES.hexahedra(2), (x, y, z) => [-x, y, Math.min(z, 0)]);
  const surface = through(pinched, "ExtractSurface");
  expect(isWatertight(surface)).toBe(true);
  expectClose(signedVolume(surface), 4);
});

test("Fast gives the same bytes where cells are numbered both ways", () => {
  const mesh = mixedMesh(9, Float32Array, 5);
  const cells = cellList(mesh)
    .filter(({ type }) => type >= 10)
    .map(({ type, ids }) => [type, ids]);
  const mixed = renumbered(meshOf(pointList(mesh), cells), (cell) => cell % 3 === 0);
  const grid = withFields(mixed, { f: (x, y, z) => Math.sin(x) * Math.cos(y) + Math.sin(z) });
  const kernels = [
    Contour("input", { contourBy: "f", isosurfaces: [0.1] }),
    Clip("input", { clipType: "Scalar", scalars: "f", value: 0.1 }),
    ExtractSurface("input"),
  ].flatMap((node) => expectSameEverywhere(node, grid));
  expect(kernels).toEqual(
    expect.arrayContaining(["makeSimplices", "makePieces", "findFolds", "findMirrored"]),
  );
});

test("a scale that mirrors leaves faces outward", () => {
  const mirror = ["Transform", { transform: { scale: [1, -2, 1] } }];
  const cube = VOLUMES.hexahedra(2);
  expectClose(signedVolume(through(cube, mirror)), 16);
  expectClose(signedVolume(through(cube, "ExtractSurface", mirror)), 16);
  expectClose(skinOf(through(cube, "ExtractSurface", "Triangulate", "TriangleStrips", mirror))[1], 16);
  expectClose(skinOf(through(VOLUMES.image(2), mirror))[1], 16);

  const sites = withFields(polyData({ points: [1, 0, 0, -1, 0, 0] }), { s: (x) => [x, 1, 1] });
  const boxes = {
    glyphType: "Box",
    glyphMode: "All Points",
    scaleFactor: 1,
    scaleArray: "s",
    vectorScaleMode: "Scale by Components",
  };
  for (const scale of [
    [1, 1, 1],
    [1, 1, -1],
  ])
    expectClose(signedVolume(through(sites, ["Glyph", { ...boxes, glyphTransform: { scale } }])), 2);
});

const SIGNED = Object.fromEntries(
  ["tet", "pyramid", "wedge", "hex"].map((kind) => [`${kind}QualityMeasure`, "Jacobian"]),
);
const inverted = (data, options) =>
  valuesOf(run(MeshQuality("input", SIGNED), data, options), "Quality", "CELLS").flatMap((value, cell) =>
    value < 0 ? cell : [],
  );

test("MeshQuality shows the one cell that is inverted or tangled", () => {
  for (const kind of ["tetrahedra", "pyramids", "wedges", "hexahedra"])
    expect(inverted(renumbered(VOLUMES[kind](2), (cell) => cell === 5))).toEqual([5]);
  expect(
    inverted(moved(VOLUMES.hexahedra(2), (...point) => (Math.min(...point) === 1 ? [0.1, 0.1, 0.1] : point))),
  ).toEqual([7]);
});

test("MeshQuality takes the order of most wedges of all ranks for the right one", () => {
  const wedges = VOLUMES.wedges(2);
  const quality = (data, wedgeQualityMeasure) =>
    valuesOf(through(data, ["MeshQuality", { wedgeQualityMeasure }]), "Quality", "CELLS");
  for (const measure of ["Volume", "Scaled Jacobian", "Shape", "Distortion", "Condition"])
    expectClose(
      quality(
        renumbered(wedges, () => true),
        measure,
      ),
      quality(wedges, measure),
    );
  const mostly = renumbered(wedges, (cell) => cell > 4);
  const found = onRanks(3, (communicator) => {
    const piece = pieceOf(mostly, communicator);
    return communicator.rank === 0
      ? !!run(MeshQuality("input", SIGNED), piece, { communicator })
      : inverted(piece, { communicator });
  });
  expect(found.slice(1)).toEqual([[0, 1, 2, 3, 4], []]);
});

// Each piece of a real mesh numbers its points in its own way, so its neighbour meets a common edge or face from the
// other end. What filters make of the two sides must still fit together.
import { expect, test } from "vitest";
import { withValues } from "../../../core/data/array.ts";
import { leavesOf } from "../../../core/data/composite.ts";
import {
  Clip,
  Contour,
  ExtractSurface,
  FeatureEdges,
  IsoVolume,
  MergeBlocks,
  multiPiece,
  Slice,
  Tessellate,
  Tetrahedralize,
} from "../../../core/index.ts";
import { seededRandom } from "../../../core/kernels/math/random.ts";
import { divide, renumbered } from "../../support/divisions.ts";
import { totalArea, totalLength } from "../../support/geometry.ts";
import { VOLUMES, withFields } from "../../support/grids.ts";
import { run } from "../../support/run.ts";
import { sum } from "../../support/surfaces.ts";

const PLANE = { origin: [0.1, 0.03, 0], normal: [1, 0.3, 0.2] };
const rimOf = (surface) => FeatureEdges(surface, { featureEdges: false, nonManifoldEdges: false });
const CUTS = {
  Clip: [Clip("input", { clipType: PLANE }), ExtractSurface, totalArea],
  IsoVolume: [
    IsoVolume("input", { inputScalars: "f", thresholdRange: [-0.3, 0.4] }),
    ExtractSurface,
    totalArea,
  ],
  Tetrahedralize: [Tetrahedralize("input"), ExtractSurface, totalArea],
  Tessellate: [Tessellate("input"), ExtractSurface, totalArea],
  Slice: [Slice("input", { sliceType: PLANE }), rimOf, totalLength],
  Contour: [
    Contour("input", { contourBy: "f", isosurfaces: [0.12], computeNormals: false }),
    rimOf,
    totalLength,
  ],
};

function inPrecision(mesh, Type) {
  const convert = (array) => withValues(array, Type.from(array.buffers[0]));
  return { ...mesh, points: convert(mesh.points), pointData: mesh.pointData.map(convert) };
}

test.each(Object.keys(CUTS))("after %s, no wall or rim is left between the pieces", (name) => {
  const [cut, boundaryOf, sizeOf] = CUTS[name];
  const random = seededRandom(3);
  const wrong = [];
  for (const kind of ["hexahedra", "tetrahedra", "wedges"]) {
    for (const Type of [Float32Array, Float64Array]) {
      const whole = inPrecision(
        withFields(VOLUMES[kind](3), { f: (x, y, z) => x + 0.31 * y - 0.23 * z }),
        Type,
      );
      const expected = sizeOf(run(boundaryOf(cut), whole));
      for (const layers of [0, 1]) {
        const pieces = divide(whole, { pieces: 4, layers }, random).map((piece) => renumbered(piece, random));
        const outputDataSetType = sizeOf === totalArea ? "Unstructured Grid" : "Polygonal Mesh";
        for (const source of [cut, MergeBlocks(cut, { outputDataSetType })]) {
          const size = sum(leavesOf(run(boundaryOf(source), multiPiece(pieces))).map(sizeOf));
          if (Math.abs(size - expected) > 1e-4)
            wrong.push(`${kind}, ${Type.name}, ${layers} layers, ${source.id}: ${size} for ${expected}`);
        }
      }
    }
  }
  expect(wrong).toEqual([]);
});

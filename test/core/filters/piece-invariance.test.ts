import { expect, test } from "vitest";
import { CellDataToPointData, ExtractSurface, image } from "../../../core/index.ts";
import { totalArea } from "../../support/geometry.ts";
import { runOnPieces } from "../../support/pieces.ts";
import { valuesOf } from "../../support/run.ts";

/** Two unit cubes side by side, one on each rank. */
const cubes = [10, 20].map((value, x) => image({ extent: [x, x + 1, 0, 1, 0, 1], cellData: { f: [value] } }));

test.each([
  [undefined, 15],
  [false, 10],
])("with pieceInvariant %s, the first rank has %i on the seam", (pieceInvariant, seam) => {
  const [first] = runOnPieces(CellDataToPointData("input", { pieceInvariant }), cubes);
  expect(valuesOf(first, "f").slice(0, 2)).toEqual([10, seam]);
});

test.each([
  [undefined, 5],
  [false, 6],
])("with pieceInvariant %s, each rank's surface has %i faces", (pieceInvariant, faces) => {
  const surfaces = runOnPieces(ExtractSurface("input", { pieceInvariant }), cubes);
  expect(surfaces.map(totalArea)).toEqual([faces, faces]);
});

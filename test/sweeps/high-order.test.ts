// Every filter over every cell type of the feature HighOrderCells, either way round, against mathematics.
import { describe, expect, test } from "vitest";
import * as filters from "../../core/algorithms.ts";
import { leavesOf } from "../../core/data/composite.ts";
import { isHighOrder } from "../../core/data/high-order-types.ts";
import { expectClose } from "../support/cells.ts";
import { everyFilter, FIELDS } from "../support/every-filter.ts";
import { isWatertight, seededRandom, signedVolume, totalLength, unsharedFaces } from "../support/geometry.ts";
import { cellList } from "../support/grids.ts";
import { cloud, highOrderMesh, integralOf, KINDS, measureOf, referenceOf } from "../support/high-order.ts";
import { run, valuesOf } from "../support/run.ts";

const { Clip, Contour, ExtractEdges, ExtractSurface, Gradient, IsoVolume, ResampleWithDataset, Slice } =
  filters;
const range = (count) => [...Array(count).keys()];

/** These take only surfaces, structured grids or trees, whatever the cells are. */
const REFUSALS = /It takes|needs a surface|ExtractSurface|no (AMR|block)|AMR/;

describe.each(KINDS.flatMap((kind) => [1, -1].map((side) => ({ ...kind, side }))))(
  "$name, scaled by $side",
  (kind) => {
    const { side, type } = kind;
    const { dimension, shape } = { ...referenceOf(kind), shape: referenceOf(kind) };
    const used = (values) => values.map((value, axis) => (axis < dimension ? value : 0));
    const degree = Math.min(...kind.degrees.slice(0, dimension));
    const boxes = [2, 1, 1];
    // Its cells are numbered from any corner, unless that would change the axes that its degrees belong to.
    const seed = 7;
    const straight = (x, y, z) => [side * x, y, z];
    const slope = used([1, 2, 3]);
    const along = (x, y, z) => side * x + slope[1] * y + slope[2] * z;
    const fields = { x: (x) => side * x, p: (...xyz) => (0.2 * along(...xyz)) ** degree };
    const mesh = highOrderMesh(kind, { boxes, map: straight, fields, seed });

    test("integrals, probes and gradients are exact for a polynomial of its degree", () => {
      const primitive = (sum) => (0.2 * sum) ** (degree + dimension);
      let exact = 0;
      for (const corner of range(2 ** dimension)) {
        const bits = range(dimension).map((axis) => (corner >> axis) & 1);
        const sign = (-1) ** bits.filter((bit) => !bit).length;
        exact += sign * primitive(bits.reduce((sum, bit, axis) => sum + bit * boxes[axis] * slope[axis], 0));
      }
      for (const axis of range(dimension)) exact /= 0.2 * slope[axis] * (degree + axis + 1);
      expectClose([measureOf(mesh), integralOf(mesh, "p")], [2, exact]);

      const random = seededRandom(3);
      const places = [
        ...range(12).map(() => used([side * 2 * random(), random(), random()])),
        [0, 0, 0],
        used([side, 0.3, 1]),
      ];
      const probed = run(
        ResampleWithDataset({
          sourceDataArrays: Gradient("input", { scalarArray: "p" }),
          destinationMesh: "places",
        }),
        { input: mesh, places: cloud([...places, used([side * 2.01, 0.5, 0.5])]) },
      );
      expect(valuesOf(probed, "vtkValidPointMask")).toEqual([...places.map(() => 1), 0]);
      expectClose(
        valuesOf(probed, "p").slice(0, -1),
        places.map((place) => fields.p(...place)),
        1e-8,
      );
      const rates = places.flatMap((place) =>
        slope.map(
          (rate, axis) => (axis ? 1 : side) * rate * 0.2 * degree * (0.2 * along(...place)) ** (degree - 1),
        ),
      );
      expectClose(valuesOf(probed, "Gradient").slice(0, -3), rates, type === 37 ? 1e-3 : 1e-7);
    });

    test.each(Math.max(...kind.degrees) > 2 ? [1] : [0, 1, 2])(
      "cuts and boundaries at level %i have the right sizes",
      (nonlinearSubdivisionLevel) => {
        const level = { nonlinearSubdivisionLevel };
        const plane = { origin: [side * 1.3, 0, 0], normal: [side, 0, 0] };
        const sizes = [
          Slice("input", { sliceType: plane, ...level }),
          Contour("input", { contourBy: "x", isosurfaces: [0.7], ...level }),
          Clip("input", { clipType: plane, ...level }),
          IsoVolume("input", { inputScalars: "x", thresholdRange: [0.4, 1.1], ...level }),
          filters.Tetrahedralize("input", level),
          filters.Tessellate("input", level),
          ExtractSurface("input", level),
        ].map((node) => measureOf(run(node, mesh)));
        expectClose(sizes, [1, 1, 1.3, 0.7, 2, 2, dimension === 3 ? 10 : 2]);
        if (dimension < 2) return;
        const corners = run(ExtractEdges("input", { nonlinearSubdivisionLevel: 0 }), mesh);
        expectClose([totalLength(run(ExtractEdges("input", level), mesh))], [totalLength(corners)]);
        if (shape.simplexAxes === 0 && type !== 37)
          expectClose([totalLength(corners)], [dimension === 3 ? 20 : 7]);
      },
    );

    // A shear keeps every size, and any basis of the second degree holds this one exactly.
    const bend = (x, y, z) => [side * x, y + 0.2 * x * x, z + (dimension > 2 ? 0.3 * x * y : 0)];
    const bent = highOrderMesh(kind, { boxes, map: bend, fields: FIELDS, seed });

    test.runIf(dimension > 1)("a bent mesh keeps its size, also in a mirror, and its pieces meet", () => {
      const mirrored = run(filters.Reflect("input", { copyInput: false }), bent);
      expect([...mirrored.types]).toEqual([...bent.types]);
      if (degree > 1) expectClose([measureOf(bent), measureOf(mirrored)], [2, 2]);
      if (dimension < 3) return;
      for (const grid of [bent, mirrored]) {
        const surface = run(ExtractSurface("input"), grid);
        const tetrahedra = run(filters.Tetrahedralize("input"), grid);
        expect(isWatertight(surface)).toBe(true);
        expectClose([signedVolume(surface), signedVolume(tetrahedra)], [2, 2], 0.06);
        const triangles = cellList(surface).reduce((count, { ids }) => count + ids.length - 2, 0);
        expect(unsharedFaces(tetrahedra)).toHaveLength(triangles);
      }
    });

    test.runIf(Math.max(...kind.degrees) < 5 && side > 0)(
      "every filter takes it, and those that pass cells on keep their shape",
      () => {
        const kept = [];
        for (const [name, node] of everyFilter()) {
          let output: unknown;
          try {
            output = run(node, bent, { onWarning() {} });
          } catch (error) {
            expect(error.message, name).toMatch(REFUSALS);
            continue;
          }
          const [leaf] = leavesOf(output);
          if (!leaf?.types?.some(isHighOrder)) continue;
          kept.push(name);
          const roles = (grid) =>
            grid.cellData.flatMap((array) => array.roles).filter((role) => role === "higherOrderDegrees");
          expect(roles(leaf), name).toEqual(roles(bent));
          expect(measureOf(leaf), name).toBeGreaterThan(0);
        }
        expect(kept).toEqual(
          expect.arrayContaining([
            "AppendDatasets",
            "Calculator",
            "CleanToGrid",
            "D3",
            "PassArrays",
            "Reflect",
            "Shrink",
            "Transform",
          ]),
        );
      },
    );
  },
);

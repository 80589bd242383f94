import fc from "fast-check";
import { expect, test } from "vitest";
import { Plane, Sphere } from "../../../../core/algorithms.ts";
import { heap } from "../../../../core/data/memory.ts";
import { mayDisagree, reverseFaces } from "../../../../core/kernels/surface/winding.ts";
import { run } from "../../../support/run.ts";

test.each([
  ["an open sheet", Plane({ xResolution: 40, yResolution: 40 })],
  ["a closed surface", Sphere({ thetaResolution: 40, phiResolution: 22 })],
])("%s is seen to be wound one way, until any stretch of its faces is reversed", (_, source) => {
  const { polys, points } = run(source);
  expect(mayDisagree(polys, points.tuples, heap)).toBe(false);
  fc.assert(
    fc.property(fc.nat(1599), fc.integer({ min: 1, max: 90 }), (first, count) => {
      const turns = new Uint8Array(1600).fill(1, first, first + count);
      return mayDisagree(reverseFaces(polys, turns, heap), points.tuples, heap);
    }),
    { seed: 5, numRuns: 40 },
  );
});

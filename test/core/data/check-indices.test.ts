import fc from "fast-check";
import { expect, test } from "vitest";
import { checkGrid } from "../../../core/data/check.ts";
import { unstructuredGrid } from "../../../core/index.ts";

const [TRIANGLE, QUAD] = [5, 9];
const POINTS = 4;

const meshes = fc
  .array(fc.constantFrom(TRIANGLE, TRIANGLE, QUAD), { minLength: 1, maxLength: 12 })
  .map((types) => {
    const offsets = [0];
    for (const type of types) offsets.push(offsets.at(-1) + (type === QUAD ? 4 : 3));
    const connectivity = Int32Array.from({ length: offsets.at(-1) }, (_, at) => at % POINTS);
    const cells = { offsets: Int32Array.from(offsets), connectivity, types: Uint8Array.from(types) };
    return unstructuredGrid({ points: new Float32Array(3 * POINTS), ...cells });
  });

test("a stray index is found wherever it is", () => {
  const strays = fc.constantFrom(-1, POINTS, 2 ** 31 - 1, -(2 ** 31));
  const property = fc.property(meshes, fc.nat(), strays, (mesh, place, stray) => {
    checkGrid(mesh, true);
    const at = place % mesh.cells.connectivity.length;
    mesh.cells.connectivity[at] = stray;
    expect(() => checkGrid(mesh, true)).toThrow(`holds ${stray} at ${at},`);
  });
  fc.assert(property, { seed: 1 });
});

test("a cell of the wrong size is found, also among others of its type", () => {
  const property = fc.property(meshes, fc.nat(), (mesh, place) => {
    const cell = place % mesh.types.length;
    mesh.types[cell] = mesh.types[cell] === QUAD ? TRIANGLE : QUAD;
    expect(() => checkGrid(mesh, true)).toThrow(`Cell ${cell} has`);
  });
  fc.assert(property, { seed: 2 });
});

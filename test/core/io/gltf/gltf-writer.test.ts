import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Box3, Color, SRGBColorSpace } from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { expect, test } from "vitest";
import { multiBlock } from "../../../../core/data/blocks.ts";
import { image } from "../../../../core/data/grids.ts";
import { polyData } from "../../../../core/data/meshes.ts";
import { GLTFWriter } from "../../../../core/io/gltf/index.ts";
import { VOLUMES, withFields } from "../../../support/grids.ts";
import { run } from "../../../support/run.ts";
import { scratch } from "../../../support/scratch.ts";

/** What three.js makes of the written file. */
async function load(data, properties = {}) {
  const outputDirectory = scratch();
  const warnings = [];
  const onWarning = ({ reason }) => warnings.push(reason);
  run(GLTFWriter("input", { fileName: "a", ...properties }), data, { outputDirectory, onWarning });
  const file = new Uint8Array(readFileSync(join(outputDirectory, "a.glb")));
  expect(new DataView(file.buffer).getUint32(8, true)).toBe(file.length);
  const { scene } = await new GLTFLoader().parseAsync(file.buffer, "");
  const parts = [];
  scene.traverse((object) => object.geometry && parts.push(object));
  return { scene, parts, warnings };
}

const CORNERS = [0, 0, 0, 1, 0, 0, 0, 1, 0];
const first = (size) => ({ connectivity: [0, 1, 2].slice(0, size), size });

test("a cube arrives as triangles with its bounds and its field", async () => {
  const { scene, parts } = await load(withFields(VOLUMES.image(2), { "wall é": (x, y) => x + 2 * y }));
  const { index, attributes } = parts[0].geometry;
  const { min, max } = new Box3().setFromObject(scene);
  expect([index.count / 3, ...min, ...max]).toEqual([48, -1, -1, -1, 1, 1, 1]);
  const field = Array.from(
    { length: 26 },
    (_, at) => attributes.position.getX(at) + 2 * attributes.position.getY(at),
  );
  expect([...attributes._wall_e.array]).toEqual(field);
});

test("polygons, lines and vertices each get a primitive, and bare points are a cloud", async () => {
  const mixed = await load(polyData({ points: CORNERS, verts: first(1), lines: first(3), polys: first(3) }));
  expect(mixed.parts.map(({ type, geometry }) => `${type} ${geometry.index.array}`)).toEqual([
    "Mesh 0,1,2",
    "LineSegments 0,1,1,2",
    "Points 0",
  ]);
  expect((await load(polyData({ points: CORNERS }))).parts.map(({ type }) => type)).toEqual(["Points"]);
});

test("normals get unit length, colours become linear, and what glTF cannot hold is named", async () => {
  const pointData = {
    Normals: { values: [0, 3, 4, 0, 0, 0, 2, 0, 0], components: 3 },
    rgb: { values: new Uint8Array(9).fill(128), components: 3 },
    p: [0, Number.NaN, 0],
  };
  const { parts, warnings } = await load(polyData({ points: CORNERS, polys: first(3), pointData }), {
    colorArrayName: "rgb",
  });
  const { normal, color } = parts[0].geometry.attributes;
  expect(normal.array).toEqual(Float32Array.of(0, 0.6, 0.8, 0, 0, 1, 1, 0, 0));
  expect(color.getX(0)).toBeCloseTo(new Color().setRGB(128 / 255, 0, 0, SRGBColorSpace).r, 5);
  expect(warnings).toEqual([expect.stringContaining('"p" is left out')]);
});

test("a small surface far from the origin keeps its size", async () => {
  const { scene } = await load(image({ dimensions: [2, 2], origin: [6e6, 0, 0], spacing: [0.01, 0.01] }));
  const { min, max } = new Box3().setFromObject(scene);
  expect([min.x, max.x]).toEqual([expect.closeTo(6e6, 6), expect.closeTo(6e6 + 0.01, 6)]);
});

test("an empty surface makes an empty scene, and a point that is NaN is refused", async () => {
  expect((await load(multiBlock([null]), { colorArrayName: "rgb" })).parts).toEqual([]);
  await expect(load(polyData({ points: [0, Number.NaN, 0] }))).rejects.toThrow("Point 0 lies at (0, NaN, 0)");
});

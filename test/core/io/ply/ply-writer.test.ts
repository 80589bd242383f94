import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PLYLoader } from "three/addons/loaders/PLYLoader.js";
import { expect, test } from "vitest";
import { image } from "../../../../core/data/grids.ts";
import { polyData } from "../../../../core/data/meshes.ts";
import { PPLYWriter } from "../../../../core/io/ply/index.ts";
import { pointList, withFields } from "../../../support/grids.ts";
import { run } from "../../../support/run.ts";
import { scratch } from "../../../support/scratch.ts";

function write(data, properties = {}) {
  const outputDirectory = scratch();
  run(PPLYWriter("input", { fileName: "a", ...properties }), data, { outputDirectory });
  return readFileSync(join(outputDirectory, "a.ply"));
}

test.each(["Ascii", "Binary"])("three.js reads points, faces, normals and a field from %s", (fileType) => {
  const sheet = withFields(image({ dimensions: [70, 70] }), {
    Normals: () => [0, 0, 1],
    p: (x, y) => x - y / 4,
  });
  const loader = new PLYLoader();
  loader.setCustomPropertyNameMapping({ p: ["p"] });
  const { attributes, index } = loader.parse(new Uint8Array(write(sheet, { fileType })).buffer);
  const points = pointList(sheet);
  expect([...attributes.position.array].join()).toBe(points.join());
  expect([...attributes.normal.array].join()).toBe(points.map(() => [0, 0, 1]).join());
  expect([...attributes.p.array].join()).toBe(points.map(([x, y]) => x - y / 4).join());
  expect(index.count).toBe(69 * 69 * 6);
  expect(new Set(index.array.slice(-6))).toEqual(new Set([4828, 4829, 4898, 4899]));
});

const strip = polyData({
  points: Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0),
  verts: { connectivity: [0], size: 1 },
  strips: { connectivity: [0, 1, 2, 3], size: 4 },
  pointData: { x: BigInt64Array.of(5n, 6n, 7n, 8n), "é\nb": Int8Array.of(-1, 0, 0, 1), label: [..."abcd"] },
  cellData: { rgb: { values: Uint8Array.of(0, 0, 0, 255, 128, 0), components: 3 } },
});

test("names are made plain and distinct, and a strip's triangles keep its colour", () => {
  expect(
    String(write(strip, { fileType: "Ascii", colorArrayName: "rgb" }))
      .split("\n")
      .slice(3),
  ).toEqual([
    "element vertex 4",
    ...["float x", "float y", "float z", "double x_2", "char e_b"].map((each) => `property ${each}`),
    "element face 2",
    ...["list uchar int vertex_indices", "uchar red", "uchar green", "uchar blue"].map(
      (each) => `property ${each}`,
    ),
    "end_header",
    ...["0 0 0 5 -1", "1 0 0 6 0", "0 1 0 7 0", "1 1 0 8 1"],
    "3 0 1 2 255 128 0",
    expect.stringMatching(/^3 (2 1 3|1 3 2) 255 128 0$/),
    "",
  ]);
  expect(() => write(strip, { colorArrayName: "x" })).toThrow(/"x" does not hold colours/);
});

test("a polygon of more than 255 points gets a wider count", () => {
  const ids = Array.from({ length: 300 }, (_, id) => id);
  const points = ids.flatMap((id) => [Math.cos(id / 50), Math.sin(id / 50), 0]);
  const file = write(polyData({ points, polys: { connectivity: ids, size: 300 } }));
  expect(String(file)).toContain("property list int int vertex_indices");
  expect([...new Int32Array(new Uint8Array(file.subarray(-4 * 301)).buffer)]).toEqual([300, ...ids]);
});

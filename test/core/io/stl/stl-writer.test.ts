import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Triangle, Vector3 } from "three";
import { STLLoader } from "three/addons/loaders/STLLoader.js";
import { expect, test } from "vitest";
import { multiBlock } from "../../../../core/data/blocks.ts";
import { image } from "../../../../core/data/grids.ts";
import { polyData } from "../../../../core/data/meshes.ts";
import { PSTLWriter } from "../../../../core/io/stl/index.ts";
import { VOLUMES } from "../../../support/grids.ts";
import { onRanks } from "../../../support/ranks.ts";
import { run } from "../../../support/run.ts";
import { scratch } from "../../../support/scratch.ts";

/** The area and the enclosed volume of a file, as three.js reads it and by the file's own normals. */
function measure(folder) {
  const { position, normal } = new STLLoader().parse(
    new Uint8Array(readFileSync(join(folder, "a.stl"))).buffer,
  ).attributes;
  let [area, volume] = [0, 0];
  for (let first = 0; first < position.count; first += 3) {
    const facet = new Triangle().setFromAttributeAndIndices(position, first, first + 1, first + 2);
    const stated = new Vector3().fromBufferAttribute(normal, first);
    expect(stated.dot(facet.getNormal(new Vector3()))).toBeGreaterThan(0.999);
    area += facet.getArea();
    volume += (facet.getArea() * stated.dot(facet.a)) / 3;
  }
  return { area, volume };
}

function write(data, fileType = "Binary", options = {}) {
  const { outputDirectory = scratch() } = options;
  run(PSTLWriter("input", { fileName: "a", fileType }), data, { ...options, outputDirectory });
  return outputDirectory;
}

const about = (area, volume) => ({ area: expect.closeTo(area, 4), volume: expect.closeTo(volume, 4) });

test.each(["Ascii", "Binary"])("a cube of any cells has area 24 and volume 8 in %s", (fileType) => {
  for (const volume of Object.values(VOLUMES))
    expect(measure(write(volume(2), fileType))).toEqual(about(24, 8));
});

test("more facets than fit in one block are all written", () => {
  expect(measure(write(VOLUMES.image(20)))).toEqual(about(24, 8));
});

test("a concave polygon keeps its area, and lines are left out with a warning", () => {
  const points = [2, 1, 0, 1, 1, 0, 1, 2, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0];
  const shape = polyData({
    points,
    polys: { connectivity: [0, 1, 2, 3, 4, 5], size: 6 },
    lines: { connectivity: [0, 1], size: 2 },
  });
  const warnings = [];
  expect(measure(write(shape, "Binary", { onWarning: ({ reason }) => warnings.push(reason) }))).toEqual(
    about(3, 0),
  );
  expect(warnings).toEqual([expect.stringMatching(/lines are left out/)]);
});

test("pieces with ghost cells leave no inner wall", () => {
  const piece = (ghosts) =>
    image({ dimensions: [3, 2, 2], cellData: { vtkGhostType: Uint8Array.from(ghosts) } });
  const pieces = [image({ dimensions: [0] }), piece([0, 1]), piece([1, 0])];
  const outputDirectory = scratch();
  onRanks(3, (communicator) => write(pieces[communicator.rank], "Binary", { outputDirectory, communicator }));
  expect(measure(outputDirectory)).toEqual(about(10, 2));
});

test("an empty surface makes a valid file", () => {
  expect(measure(write(multiBlock([null])))).toEqual(about(0, 0));
});

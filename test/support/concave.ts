// Holds what a filter makes of concave cells to what it makes of the same shape in convex ones.
import { expect } from "vitest";
import { heap } from "../../core/data/memory.ts";
import { polyData } from "../../core/data/meshes.ts";
import { pointsOf } from "../../core/data/points.ts";
import { boxVolume } from "../../core/kernels/cells/form.kernel.ts";
import { Processor } from "../../core/processor.ts";
import { expectClose } from "./cells.ts";
import { dot, seededRandom, signedVolume, sum, totalArea } from "./geometry.ts";
import { cellList, pointList, withFields } from "./grids.ts";
import { run, valuesOf } from "./run.ts";

/** Runs filters in turn. Each is its name, or its name and its properties. */
export function through(data, ...filters) {
  const make = (input, filter) => {
    const [name, properties] = [filter].flat();
    return Processor.registry.algorithms.get(name).create({ input }, properties);
  };
  return run(filters.reduce(make, "input"), data);
}

/** The total size of the cells of the greatest dimension, and its first moments. */
export function momentsOf(data) {
  const total = through(data, "IntegrateVariables");
  const size = total.cellData.find(({ name }) => ["Length", "Area", "Volume"].includes(name));
  const whole = size ? valuesOf(total, size.name, "CELLS")[0] : 0;
  return [whole, ...(pointList(total)[0] ?? [0, 0, 0]).map((place) => place * whole || 0)];
}

/** The area of a solid's surface, and the volume that it encloses, which is negative if it faces inwards. */
export function skinOf(data) {
  const surface = through(data, "ExtractSurface", "Triangulate");
  return [totalArea(surface), signedVolume(surface)];
}

const planeOf = (normal, level) => ({
  type: "Plane",
  normal,
  origin: normal.map((part) => (part * level) / dot(normal, normal)),
});

/** At the plane where `normal` times the position is `level`. */
export function expectSameCuts([concave, convex], normal, level, tolerance = 1e-9) {
  const sliceType = planeOf(normal, level);
  const isSolid = concave.kind === "unstructured";
  const [got, wanted] = [concave, convex].map((data) => {
    const slice = through(data, ["Slice", { sliceType }]);
    const polygons = through(data, ["Slice", { sliceType, triangulateTheSlice: false }]);
    const halves = [true, false].map((invert) => through(data, ["Clip", { clipType: sliceType, invert }]));
    // The volume under a slice tells which way it faces.
    return [
      ...[slice, polygons, ...halves].flatMap(momentsOf),
      ...(isSolid ? [signedVolume(slice), ...halves.flatMap(skinOf)] : []),
    ];
  });
  expectClose(got, wanted, tolerance);
}

/** Its tetrahedra have positive volumes, fill it, and meet face to face. */
export function expectFilled([concave, convex], filter = "Tetrahedralize", tolerance = 1e-9) {
  const filled = through(withFields(concave, { f: (x, y, z) => x + 2 * y - z }), filter);
  const xyz = pointsOf(filled, heap);
  const volumes = cellList(filled).map(({ ids }) => boxVolume(xyz, ...ids) / 6);
  expect(Math.min(...volumes)).toBeGreaterThan(1e-9);
  expectClose([sum(volumes), ...skinOf(filled)], [momentsOf(convex)[0], ...skinOf(convex)], tolerance);
  expectClose(
    valuesOf(filled, "f"),
    pointList(filled).map(([x, y, z]) => x + 2 * y - z),
    tolerance,
  );
}

/** Probes find the same places, and a linear field exactly. A flat shape is probed in its own plane z = 0. */
export function expectSameProbes([concave, convex], count = 300) {
  const random = seededRandom(4711);
  const corners = pointList(convex);
  const pick = () => corners[Math.floor(random() * corners.length)];
  // Every third place is a corner or midway between two, which puts many on faces and edges.
  const places = Array.from({ length: count }, (_, at) => {
    const [ends, shares] = [[pick(), pick(), pick()], at % 3 ? [random(), random(), random()] : [1, 1, 0]];
    return [0, 1, 2].map(
      (axis) =>
        dot(
          ends.map((end) => end[axis]),
          shares,
        ) / sum(shares),
    );
  });
  const [got, wanted] = [concave, convex].map((data) => {
    const node = Processor.registry.algorithms
      .get("ResampleWithDataset")
      .create(
        { sourceDataArrays: "source", destinationMesh: "places" },
        { computeTolerance: false, tolerance: 1e-7 },
      );
    const source = withFields(data, { f: (x, y, z) => 1 + x + 2 * y - z });
    const probed = run(node, { source, places: polyData({ points: places.flat() }) });
    return [valuesOf(probed, "vtkValidPointMask"), valuesOf(probed, "f")];
  });
  expect(sum(wanted[0])).toBeGreaterThan(count / 10);
  expectClose(got, wanted, 1e-6);
}

// Never run: the type checker must accept these pipelines, and refuse each one that is marked.
import { Contour, GroupDatasets, ResampleWithDataset, Slice, Sphere, Transform, XMLWriter } from "catalyze";

const surface = Contour("input", { contourBy: ["POINTS", "pressure"], isosurfaces: Float32Array.of(1, 2) });
Contour(surface, { isosurfaces: 1 });
Slice("input");
Slice("input", { sliceType: "Sphere" });
Slice("input", { sliceType: { type: "Sphere", radius: 2 } });
Slice("input", { sliceType: { origin: Float64Array.of(0, 0, 1) } });
Transform(surface, { transform: { translate: [1, 2, 3] } });
GroupDatasets(surface);
GroupDatasets([surface, "input"]);
ResampleWithDataset({ sourceDataArrays: "input", destinationMesh: Sphere() });

// @ts-expect-error: it needs isosurfaces.
Contour("input", { contourBy: "pressure" });
// @ts-expect-error: a sub-object without a type is a plane.
Slice("input", { sliceType: { radius: 2 } });
// @ts-expect-error: a sphere has no normal.
Slice("input", { sliceType: { type: "Sphere", normal: [0, 0, 1] } });
// @ts-expect-error: it takes one input.
Slice([surface, surface]);
// @ts-expect-error: a port is missing.
ResampleWithDataset({ sourceDataArrays: "input" });
// @ts-expect-error: it needs a file name.
XMLWriter(surface, {});

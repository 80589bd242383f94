// Contour, Slice and Clip as people use them, beyond the headline's workloads.
import { on } from "../case.mjs";

const F = ["POINTS", "f"];
const PLANE = { type: "Plane", origin: [0.501, 0.502, 0.503], normal: [1, 2, 3] };
const SPHERE = { type: "Sphere", center: [0.501, 0.502, 0.503], radius: 0.4 };
const BOX = { type: "Box", position: [0.101, 0.102, 0.103], length: [0.8, 0.8, 0.8] };
/** The two programs split a clipped cell into different pieces. */
const PIECES = { tolerance: 0.8 };

/** @type {import("../case.mjs").Group} */
export const cuts = {
  ratio: 1,
  cases: [
    ...on("image hex tet", "Contour", { contourBy: F, isosurfaces: [0.1] }, { label: "normals" }),
    ...on("image hex", "Contour", { contourBy: F, isosurfaces: [-1, -0.5, 0.1, 0.5, 1] }, { label: "five" }),
    ...on("image tet", "Slice", { sliceType: SPHERE }, { label: "sphere" }),
    ...on("image tet", "Clip", { clipType: PLANE }, PIECES),
    ...on("image hex", "Clip", { clipType: BOX, exact: true }, { label: "box", ...PIECES }),
    ...on(
      "image hex",
      "Clip",
      { clipType: { type: "Scalar" }, scalars: F, value: 0.1 },
      { label: "scalar", ...PIECES },
    ),
  ],
};

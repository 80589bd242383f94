// What is timed beside VTK. vtk_side.py lists VTK's filters for each type of node.

/**
 * @typedef {object} Workload
 * @property {string} name
 * @property {keyof typeof DATA} dataset
 * @property {{ type: string, [property: string]: unknown }} node
 * @property {boolean} isWritten The time includes writing the result as VTK XML, with zlib at level 1.
 */

/** Which of the filter benchmark's datasets each is, and in which precision. */
export const DATA = /** @type {const} */ ({
  image: { generator: "image256", isDouble: false },
  flow: { generator: "image", isDouble: true },
  hex: { generator: "hex", isDouble: true },
  tet: { generator: "tet", isDouble: true },
});

const PLANE = { type: "Plane", origin: [0.501, 0.502, 0.503], normal: [1, 2, 3] };
const CONTOUR = { type: "Contour", contourBy: "f", isosurfaces: [0.1], computeNormals: false };
const CLIP = { type: "Clip", clipType: PLANE };

/** @type {(datasets: Workload["dataset"][], node: Workload["node"], isWritten?: boolean) => Workload[]} */
function on(datasets, node, isWritten = false) {
  return datasets.map((dataset) => ({
    name: `${node.type}${isWritten ? "+write" : ""}/${dataset}`,
    dataset,
    node,
    isWritten,
  }));
}

export const WORKLOADS = [
  ...on(["image", "flow", "hex", "tet"], CONTOUR),
  ...on(["image", "hex"], { type: "Slice", sliceType: PLANE }),
  ...on(["hex"], CLIP),
  ...on(["flow"], { type: "Threshold", scalars: "f", lowerThreshold: 0, upperThreshold: 2 }),
  ...on(["flow"], { type: "Calculator", function: "cos(f)+sqrt(abs(f))/3" }),
  ...on(["flow", "tet"], { type: "Gradient", scalarArray: "v", computeQCriterion: true }),
  ...on(["hex"], { type: "PointDataToCellData" }),
  ...on(["image"], { type: "Histogram", selectInputArray: "f", binCount: 64 }),
  ...on(["hex"], { type: "ExtractSurface" }),
  ...on(["image"], CONTOUR, true),
  ...on(["hex"], CLIP, true),
];

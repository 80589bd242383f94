// The pipelines whose traffic is counted: one for each way in which ranks work together.

/** @typedef {import("./rank.mjs").Case} Case */

const iso = { type: "Contour", input: "input", contourBy: "f", isosurfaces: [0] };
const means = { type: "TemporalStatistics", input: "input" };
const mesh = { type: "AppendDatasets", input: ["input"] };

/** @type {(nodes: Case["nodes"], writer?: object) => Case} */
const written = (nodes, writer = {}) => ({
  nodes: {
    ...nodes,
    save: { type: "XMLWriter", input: Object.keys(nodes).at(-1) ?? "input", fileName: "out", ...writer },
  },
});

/** @type {Record<string, Case>} */
export const CASES = {
  XMLWriter: written({}),
  HDFWriter: written({}, { type: "HDFWriter" }),
  Histogram: written(
    { bins: { type: "Histogram", input: "input", selectInputArray: "f" } },
    { type: "CSVWriter" },
  ),
  Contour: written({ iso }),
  "Gradient on hexahedra": written({ mesh, slope: { type: "Gradient", input: "mesh", scalarArray: "f" } }),
  Connectivity: written({ iso, regions: { type: "Connectivity", input: "iso" } }),
  D3: written({ iso, even: { type: "D3", input: "iso" } }),
  ProbeLocation: written({ probe: { type: "ProbeLocation", input: "input" } }, { type: "CSVWriter" }),
  StreamTracer: written({
    lines: {
      type: "StreamTracer",
      input: "input",
      vectors: "v",
      maximumStreamlineLength: 2,
      seedType: { type: "Line", point1: [0.1, 0.1, 0.1], point2: [0.9, 0.9, 0.9], resolution: 3 },
    },
  }),
  TemporalStatistics: { ...written({ means }), stepsBefore: 1 },
  Checkpoint: { ...written({ means }, { startStep: 9 }), stepsBefore: 1, checkpoint: true },
  Screenshot: written(
    {
      iso,
      shown: { type: "Show", input: "iso", colorBy: "v" },
      view: { type: "RenderView", input: ["shown"], viewSize: [320, 180] },
    },
    { type: "Screenshot" },
  ),
};

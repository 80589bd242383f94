// Every registered filter of data, with the least that makes it run on a grid with a scalar "f" and a vector "v".
import { Processor } from "../../core/processor.ts";
import * as rendering from "../../core/rendering/index.ts";

export const SETTINGS = {
  AverageProfile: { fieldAssociation: "Cells", binning: { numberOfBins: 3 } },
  Calculator: { function: "f * mag(v) + coordsX" },
  Clip: { clipType: { origin: [0.1, 0, 0] } },
  ComputeDerivatives: { scalars: "f", vectors: "v" },
  Contour: { contourBy: "f", isosurfaces: [0.1] },
  ExtractAMRBlocks: { selectedDataSets: [0, 0] },
  ExtractBlock: { selectors: ["/Root"] },
  ExtractCTHFragments: { selectMaterialFractionArrays: "cell", selectMassArrays: "cell" },
  ExtractCTHParts: { volumeArrays: "cell", volumeFractionValue: 0, clipType: "Plane" },
  ExtractLevel: { levels: [0] },
  ExtractSelection: { selection: { type: "Query", queryString: "cell < 1" } },
  Gradient: { scalarArray: "f" },
  Histogram: { selectInputArray: "f" },
  IsoVolume: { inputScalars: "f", thresholdRange: [-0.1, 0.4] },
  Median: { selectInputScalars: "f" },
  ParticlePath: { selectInputVectors: "v" },
  ParticleTracer: { selectInputVectors: "v" },
  ProbePoints: {
    points: [
      [0.1, 0.2, 0.3],
      [-0.6, 0.4, -0.1],
      [9, 9, 9],
    ],
  },
  ResampleToImage: { samplingDimensions: [4, 4, 4] },
  Slice: { sliceType: { origin: [0.1, 0, 0] } },
  StreakLine: { selectInputVectors: "v" },
  StreamTracer: { seedType: { type: "Line", resolution: 3 } },
  Threshold: { scalars: "f", lowerThreshold: 0 },
  WarpByScalar: { scalars: "f" },
};

export const FIELDS = { f: (x, y, z) => x + 0.5 * y * y - 0.25 * z, v: (x, y) => [-y, x, 0.2] };

/** Each filter's name and node, with every port on `source`. */
export function everyFilter(declarations = [...Processor.registry.algorithms.values()], source = "input") {
  return declarations
    .filter(({ role, name }) => role === "filter" && !(name in rendering))
    .map((declaration) => {
      const ports = Object.entries(declaration.ports).map(([port, { multiple }]) => [
        port,
        multiple ? [source, source] : source,
      ]);
      return [declaration.name, declaration.create(Object.fromEntries(ports), SETTINGS[declaration.name])];
    });
}

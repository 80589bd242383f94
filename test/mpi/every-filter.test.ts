import { expect, test } from "vitest";
import { scratch } from "../support/scratch.ts";
import { mpirun, program, reportOf } from "./launch.ts";

const EVERYTHING = /./;
/** A position on a face lies in two cells, and either may answer. */
const CELL_ON_A_FACE = /^point cell$/;
const SLOPE_ON_A_FACE = /^point (Vorticity|AngularVelocity)$/;

/** What may depend on the ranks. The filter's reference says so, unless it is one of several equal answers. */
const EXCEPTIONS = {
  ProcessIdScalars: /ProcessId/,
  GenerateIds: /Ids$/,
  ExtractSelection: /vtkOriginal/,
  ExtractEdges: /^cell cell$/,
  ProbeLocation: CELL_ON_A_FACE,
  PlotOverLine: CELL_ON_A_FACE,
  ResampleToImage: CELL_ON_A_FACE,
  ResampleWithDataset: CELL_ON_A_FACE,
  ParticlePath: SLOPE_ON_A_FACE,
  ParticleTracer: SLOPE_ON_A_FACE,
  StreakLine: SLOPE_ON_A_FACE,
  // test/core/features/ghost-cells.test.ts holds these to what they do promise.
  MaskPoints: EVERYTHING,
  TriangleStrips: EVERYTHING,
  Decimate: EVERYTHING,
  QuadricClustering: EVERYTHING,
};

test.each([1, 2, 3, 7])("on %i ranks, every filter gives what one process gives", (ranks) => {
  const { compared, found } = reportOf(mpirun(ranks, program("every-filter", scratch())));
  const isExcepted = (name, fault) => ranks > 1 && !/^only one/.test(fault) && EXCEPTIONS[name]?.test(fault);
  const faults = Object.entries(found).flatMap(([name, inputs]) =>
    Object.entries(inputs).flatMap(([input, sums]) =>
      sums.filter((fault) => !isExcepted(name, fault)).map((fault) => `${name} on ${input}: ${fault}`),
    ),
  );
  expect(faults).toEqual([]);
  expect(compared).toBeGreaterThan(500);
});

import { expect, test } from "vitest";
import { convert } from "./scripts.ts";

const SEEDS = "seeds = Line(Point1=[0, 0, 0], Point2=[0, 1, 0])";
const FLOW = "Input=grid, SeedSource=seeds, SelectInputVectors=['POINTS', 'v']";
const FOLLOWS = { input: { input: "grid", seedSource: "Line1" }, selectInputVectors: ["POINTS", "v"] };

test.each([
  [
    "TemporalStatistics(Input=grid, ComputeAverage=1, ComputeMinimum=0)",
    { type: "TemporalStatistics", input: "grid", computeMinimum: false },
  ],
  [
    "PlotDataOverTime(Input=grid, FieldAssociation='Cells', OnlyReportSelectionStatistics=0)",
    {
      type: "PlotDataOverTime",
      input: "grid",
      fieldAssociation: "Cells",
      onlyReportSelectionStatistics: false,
    },
  ],
  [
    `ParticleTracer(${FLOW}, StaticSeeds=1, MeshOverTime='Static', ForceReinjectionEveryNSteps=5, InterpolatorType='Interpolator with Cell Locator')`,
    { type: "ParticleTracer", ...FOLLOWS, staticSeeds: true, forceReinjectionEveryNSteps: 5 },
  ],
  [
    `ParticlePath(${FLOW}, TerminationTime=2.5, TerminalSpeed=0.01, ComputeVorticity=0)`,
    { type: "ParticlePath", ...FOLLOWS, terminationTime: 2.5, terminalSpeed: 0.01, computeVorticity: false },
  ],
  [`StreakLine(${FLOW}, DisableResetCache=1, TerminationTime=0.0)`, { type: "StreakLine", ...FOLLOWS }],
  [
    `InSituParticlePath(${FLOW}, ClearCache=0, RestartedSimulation=0, FirstTimeStep=0)`,
    { type: "ParticlePath", ...FOLLOWS },
  ],
])("%s keeps its meaning", (line, node) => {
  const { nodes, warnings } = convert(`${SEEDS}\nCreateExtractor('VTP', ${line})`);
  expect([Object.values(nodes).at(-2), warnings]).toEqual([node, []]);
});

test("a setting that would give other paths is refused", () => {
  expect(() =>
    convert(`${SEEDS}\nCreateExtractor('VTP', InSituParticlePath(${FLOW}, ClearCache=1))`),
  ).toThrow(/has no ClearCache here/);
});

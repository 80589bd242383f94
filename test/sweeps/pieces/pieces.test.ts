// Ghost layers, the number of pieces and the number of ranks never change a result.
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../../support/scratch.ts";
import { inThreads } from "../../support/thread-ranks.ts";
import { filtersAfter, MOST_RANKS } from "./cases.ts";

/** PIECES_SEEDS="1000 2000" tries others. */
const [FIRST, END] = (process.env.PIECES_SEEDS ?? "1 56").split(" ").map(Number);

const CELL_VALUES = /^(cell|point) (cell|mass)$/;
const SLOPES = /^point (Vorticity|AngularVelocity)$/;

/** The sums that may differ with no warning, each group for one reason. */
const EXCEPTIONS = {
  // To say where a point or cell is held is their purpose.
  ProcessIdScalars: /ProcessId/,
  BlockScalars: /BlockIdScalars/,
  GenerateIds: /Ids$/,
  ExtractSelection: /vtkOriginal/,
  // An edge, or a position on a face, belongs to several cells, and takes the values of any one.
  ExtractEdges: CELL_VALUES,
  FeatureEdges: CELL_VALUES,
  ProbeLocation: CELL_VALUES,
  ProbePoints: CELL_VALUES,
  PlotOverLine: CELL_VALUES,
  ResampleToImage: CELL_VALUES,
  ResampleWithDataset: CELL_VALUES,
  ParticlePath: SLOPES,
  ParticleTracer: SLOPES,
  StreakLine: SLOPES,
  // The same triangles in other strips, as test/core/features/ghost-cells.test.ts holds.
  TriangleStrips: /./,
};

/** They go by the last digit of a position, which depends on the end from which a cut came along an edge. */
const AFTER_A_CUT = ["RandomVectors", "Delaunay2D", "Delaunay3D"];

/** These cannot keep the rule, and must warn whenever they break it. No other may warn. */
const MUST_TELL = [
  "Decimate",
  "QuadricClustering",
  "MaskPoints",
  "Glyph on every third",
  "Connectivity",
  "Connectivity of the largest",
];

function isExcused({ name, told, story: { before, ranks } }, fault) {
  if (/^only/.test(fault)) return false;
  if (MUST_TELL.includes(name)) {
    // One rank's merged pieces are one piece, with its points in another order.
    const isMerged = ranks === 1 && before.some((filter) => /MergeBlocks|Append|D3/.test(filter));
    return isMerged || told.some((warning) => /depends on how the data is divided/.test(warning));
  }
  const isCut = before.some((filter) => /Clip|Slice|Contour/.test(filter));
  return EXCEPTIONS[name]?.test(fault) || (isCut && AFTER_A_CUT.includes(name));
}

test("however data is divided, every filter gives what it gives for the whole, also after other filters", async () => {
  const seeds = Array.from({ length: END - FIRST }, (_, at) => FIRST + at);
  const entry = join(import.meta.dirname, "ranks.ts");
  const { found, compared } = await inThreads(entry, MOST_RANKS, scratch(), seeds);
  const faults = found.flatMap((finding) => {
    const { name, faults, told, story } = finding;
    const unexcused = [
      ...faults.filter((fault) => !isExcused(finding, fault)),
      ...(MUST_TELL.includes(name) ? [] : told),
    ];
    return unexcused.length > 0 ? `${name}: ${unexcused} in ${JSON.stringify(story)}` : [];
  });
  expect(faults).toEqual([]);
  const seldom = filtersAfter("input").flatMap(([name]) => (compared[name] >= 5 ? [] : name));
  expect(seldom, "only filters of AMR refuse nearly every case").toEqual([
    "ExtractAMRBlocks",
    "ExtractLevel",
    "LevelScalars",
  ]);
});

// Simulations of one unsteady flow, as plans that a thread can be sent: which node, which grid, and which jobs.
import { dataArray } from "../../core/data/array.ts";
import { withCellData } from "../../core/data/attributes.ts";
import { isStructured } from "../../core/data/dataset.ts";
import { EMPTY_UNSTRUCTURED } from "../../core/data/empty.ts";
import { heap } from "../../core/data/memory.ts";
import { Line, multiPiece, Processor } from "../../core/index.ts";
import { seededRandom } from "../../core/kernels/math/random.ts";
import { cropGrid } from "../../core/kernels/meshes/subgrid.ts";
import { divide, pick } from "./divisions.ts";
import { cellList, pointList, VOLUMES, withFields } from "./grids.ts";
import { vortexAt } from "./over-time.ts";

export const MOST_RANKS = 3;
export const LAST_STEP = 8;
export const SEEDS = { point1: [-0.7, 0, -0.6], point2: [0.5, 0, 0.3], resolution: 4 };
/** The steps are of uneven length. */
export const timeAt = (step) => 0.15 * step + 0.01 * step * step;

/** The ranks of each job: with no restart, and with restarts on the same, on more and on fewer. */
export const HISTORIES = [[1], [2], [3], [1, 1], [2, 2], [3, 3], [1, 3], [3, 2], [2, 1, 3]];

/** The whole grid in one step. */
export function wholeAt(kind, step) {
  const time = timeAt(step);
  const grid = withFields(VOLUMES[kind](4), {
    v: vortexAt(time),
    p: (x, y, z) => 1e3 + Math.sin(3 * x + 7 * time) * Math.cos(y - z),
  });
  return withCellData(
    grid,
    dataArray(
      "heat",
      Float32Array.from(cellList(grid), (_, cell) => Math.sin(cell * step)),
    ),
  );
}

function nothingOf(data) {
  return isStructured(data)
    ? { ...cropGrid(data, [0, -1, 0, -1, 0, -1], heap), pointData: [], cellData: [] }
    : EMPTY_UNSTRUCTURED;
}

/** Each job divides the grid in its own way, which may leave a rank empty, or give it several pieces with stale ghosts. */
function jobOf(kind, ranks, seed) {
  const random = seededRandom(seed);
  const isMultiPiece = random() < 0.4;
  const pieces = isMultiPiece ? 4 : Math.max(1, ranks - Number(random() < 0.2));
  const division = {
    pieces,
    layers: pick(random, [0, 1]),
    pointMarks: pick(random, ["outer", "all"]),
    stale: true,
  };
  function gridAt(step, rank) {
    const whole = wholeAt(kind, step);
    const parts = divide(whole, division, seededRandom(seed + 1));
    if (isMultiPiece) return multiPiece(parts.map((part, at) => (at % ranks === rank ? part : null)));
    return parts[rank] ?? nothingOf(whole);
  }
  return { ranks, gridAt };
}

export function drawRun({ type, settings, kind, history, seed, before }) {
  const create = (name, input, given) => Processor.registry.algorithms.get(name).create(input, given);
  const input = before ? create(before.type, "input", before.settings) : "input";
  const hasSeeds = /Particle|Streak/.test(type);
  const ends = history.map((_, at) => Math.round((LAST_STEP * (at + 1)) / history.length));
  return {
    node: create(type, hasSeeds ? { input, seedSource: Line(SEEDS) } : input, settings),
    jobs: history.map((ranks, at) => ({
      ...jobOf(kind, ranks, 1000 * seed + 10 * at),
      first: at > 0 ? ends[at - 1] + 1 : 0,
      last: ends[at],
    })),
  };
}

/** The same for a position on any rank. */
export const keyOf = (position) => position.map((value) => Math.round(1e6 * value) + 0).join();

export function centreKeys(data) {
  const points = pointList(data);
  return cellList(data).map(({ ids }) =>
    keyOf([0, 1, 2].map((axis) => ids.reduce((sum, id) => sum + points[id][axis], 0) / ids.length)),
  );
}

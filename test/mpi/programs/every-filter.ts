// Runs every filter on shares of each input, and lists where the ranks together differ from one rank alone.
import { mapLeaves } from "../../../core/data/composite.ts";
import { isComposite, isStructured } from "../../../core/data/dataset.ts";
import { EMPTY_POLYDATA, EMPTY_UNSTRUCTURED } from "../../../core/data/empty.ts";
import { heap } from "../../../core/data/memory.ts";
import { Mpi, multiBlock, overlappingAmr, Processor } from "../../../core/index.ts";
import { cropGrid } from "../../../core/kernels/meshes/subgrid.ts";
import { singleProcess } from "../../../core/parallel/communicator.ts";
import { gather } from "../../../core/parallel/gather.ts";
import { ASIDE, accumulatorsOf } from "../../support/accumulators.ts";
import { everyFilter, FIELDS } from "../../support/every-filter.ts";
import { differences, fingerprint } from "../../support/fingerprint.ts";
import { VOLUMES, withFields } from "../../support/grids.ts";
import { bareShare } from "../../support/shares.ts";
import { cutInTriangles, mesh, miswound, sheet } from "../../support/surfaces.ts";

const HILL = cutInTriangles(
  sheet(7, 6, (u, v) => [2 * u - 1, 2 * v - 1, 0.3 * Math.sin(3 * u) * Math.cos(2 * v)]),
);
const volume = (kind, cells) => withFields(VOLUMES[kind](cells), FIELDS);

const INPUTS = {
  image: volume("image", 4),
  rectilinear: volume("rectilinear", 3),
  curvilinear: volume("curvilinear", 3),
  tetrahedra: volume("tetrahedra", 3),
  polyhedra: volume("polyhedra", 3),
  surface: mesh(HILL, FIELDS),
  "miswound surface": mesh(miswound(HILL), FIELDS),
  "bare points": mesh({ points: HILL.points }, FIELDS),
  blocks: multiBlock([volume("image", 2), null, mesh(HILL, FIELDS)]),
  amr: overlappingAmr([[volume("image", 2)]]),
};

const world = Mpi.world();
const { rank, size } = world;

/** What a simulation gives on a rank with no cells: empty blocks, or a grid with no points and no arrays. */
function nothingOf(data) {
  if (isComposite(data)) return mapLeaves(data, () => null, true);
  if (isStructured(data))
    return { ...cropGrid(data, [0, -1, 0, -1, 0, -1], heap), pointData: [], cellData: [] };
  return data.kind === "polydata" ? EMPTY_POLYDATA : EMPTY_UNSTRUCTURED;
}

/** From three ranks on, the first holds nothing. */
function shareOfRank(data) {
  if (size < 3) return bareShare(data, rank, size);
  return rank > 0 ? bareShare(data, rank - 1, size - 1) : nothingOf(data);
}

function outcome(node, input, communicator) {
  const processor = new Processor({
    strict: true,
    thorough: true,
    outputDirectory: ASIDE,
    communicator,
    onWarning() {},
  });
  let output: unknown;
  processor.addPipeline({
    nodesOverTime: accumulatorsOf([node]),
    coProcess: (_, context) => {
      output = context.data(node);
    },
  });
  try {
    processor.process({ step: 0 }, () => input);
    return { output };
  } catch (error) {
    return { error: error.message };
  }
}

const found = {};
let compared = 0;
for (const [kind, input] of Object.entries(INPUTS)) {
  const share = shareOfRank(input);
  for (const [name, node] of everyFilter()) {
    const outcomes = gather(outcome(node, share, world), { ...heap, communicator: world });
    if (rank > 0) continue;
    const alone = outcome(node, input, singleProcess);
    const [{ error }] = outcomes;
    const faults =
      error || alone.error
        ? [error && alone.error ? [] : `only one fails: ${error ?? alone.error}`].flat()
        : differences(fingerprint(outcomes.map(({ output }) => output)), fingerprint([alone.output]));
    if (!error) compared++;
    if (faults.length > 0) found[name] = { ...found[name], [kind]: faults };
  }
}
if (rank === 0) console.log(JSON.stringify({ compared, found }));

import { expect, test } from "vitest";
import { leavesOf } from "../../../../core/data/composite.ts";
import { cellCount } from "../../../../core/data/counts.ts";
import { heap } from "../../../../core/data/memory.ts";
import { ExtractSurface, image, multiPiece } from "../../../../core/index.ts";
import { toUnstructured } from "../../../../core/kernels/meshes/to-unstructured.ts";
import { withGhostLayers } from "../../../../core/kernels/pieces/ghost-layers.ts";
import { onRanks } from "../../../support/ranks.ts";
import { run } from "../../../support/run.ts";

const KINDS = { images: (grid) => grid, meshes: (grid) => toUnstructured(grid, heap) };

/** One cell each, in layers of four by four. */
const cubes = (count) =>
  Array.from({ length: count }, (_, at) => {
    const [i, j, k] = [at % 4, (at >> 2) % 4, at >> 4];
    return image({ extent: [i, i + 1, j, j + 1, k, k + 1], cellData: { f: [at] } });
  });

/** What two ranks together allocate and receive, where each has every other piece. */
function costOf(pieces) {
  const [first, second] = onRanks(2, (communicator) => {
    const cost = { arrays: 0, values: 0, bytes: 0, collectives: 0 };
    const counted = (make) => (Type, length) => {
      cost.arrays++;
      cost.values += length;
      return make(Type, length);
    };
    const received = (name) => (given) => {
      const answer = communicator[name](given);
      cost.collectives++;
      for (const bytes of answer.values()) cost.bytes += bytes.length;
      return answer;
    };
    const memory = { ...heap, empty: counted(heap.empty), zeros: counted(heap.zeros) };
    const own = multiPiece(pieces.map((piece, at) => (at % 2 === communicator.rank ? piece : null)));
    const { data, narrow } = withGhostLayers(own, 1, {
      ...memory,
      communicator: { ...communicator, exchange: received("exchange") },
      derive: (_data, _key, build) => build(memory),
    });
    expect(leavesOf(narrow(data)).map(cellCount)).toEqual(new Array(pieces.length / 2).fill(1));
    return cost;
  });
  return Object.fromEntries(Object.keys(first).map((measure) => [measure, first[measure] + second[measure]]));
}

test.each(Object.keys(KINDS))(
  "four times as many %s take about four times the arrays and messages",
  (kind) => {
    const [few, many] = [96, 384].map((count) => costOf(cubes(count).map(KINDS[kind])));
    expect(many.collectives).toBe(few.collectives);
    for (const measure of ["arrays", "values", "bytes"])
      expect(many[measure] / few[measure], measure).toBeLessThan(5);
  },
);

test.each(Object.keys(KINDS))("each of many %s gets its own faces back", (kind) => {
  const faces = leavesOf(run(ExtractSurface("input"), multiPiece(cubes(80).map(KINDS[kind])))).map(cellCount);
  const sides = (index, last) => Number(index === 0) + Number(index === last);
  expect(faces).toEqual(
    cubes(80).map(({ extent: [i, , j, , k] }) => sides(i, 3) + sides(j, 3) + sides(k, 4)),
  );
});

import { expect, test } from "vitest";
import { heap } from "../../../../core/data/memory.ts";
import { uniformCells } from "../../../../core/data/meshes.ts";
import { listJob } from "../../../../core/kernels/cells/cell-job.ts";
import { roundsOf } from "../../../../core/kernels/cells/rounds.ts";
import { seededRandom } from "../../../support/geometry.ts";

const POINTS = 50_000;

test.each([
  ["in a band", 3000, 8],
  ["at random", POINTS, Infinity],
])(
  "with points numbered %s, each chunk is in one round, where no other has a point of its",
  (_, width, most) => {
    const random = seededRandom(1);
    const ids = new Int32Array(400_004).map((_, at) => (at / 400_004) * (POINTS - width) + width * random());
    const { chunkCells, rounds } = roundsOf(listJob(uniformCells(ids, 4, heap), POINTS, heap), heap);
    expect(rounds.length).toBeLessThanOrEqual(most);
    const chunks = rounds.flatMap((round) => [...round]).sort((a, b) => a - b);
    expect(chunks).toEqual(Array.from({ length: Math.ceil(100_001 / chunkCells) }, (_, chunk) => chunk));
    for (const round of rounds) {
      const own = [...round].flatMap((chunk) => [
        ...new Set(ids.subarray(4 * chunk * chunkCells, 4 * (chunk + 1) * chunkCells)),
      ]);
      expect(new Set(own).size).toBe(own.length);
    }
  },
);

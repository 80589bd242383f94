import fc from "fast-check";
import { expect, test } from "vitest";
import { multiBlock } from "../../../core/data/blocks.ts";
import { image } from "../../../core/data/grids.ts";
import { heap } from "../../../core/data/memory.ts";
import { gather, gatherEverywhere } from "../../../core/parallel/gather.ts";
import { pack, unpack } from "../../../core/parallel/pack.ts";
import { VOLUMES, withFields } from "../../support/grids.ts";
import { onRanks } from "../../support/ranks.ts";
import { valuesOf } from "../../support/run.ts";

test("every kind of grid comes back as it was packed", () => {
  const grids = Object.values(VOLUMES).map((volume) => withFields(volume(2), { v: (x, y) => [x, y, 1] }));
  const data = multiBlock([...grids, null], { label: ["a", "ü"], id: BigInt64Array.of(2n ** 60n + 1n) });
  expect(unpack(pack(data))).toEqual(data);
});

test("any tree of plain values comes back, wherever its bytes lie", () => {
  const leaves = [fc.double(), fc.string(), fc.constant(null), fc.int16Array(), fc.float32Array()];
  const tree = fc.anything({ values: [...leaves, fc.constant(["number", "1"])] });
  const comesBack = (value, shift) => {
    const moved = Buffer.concat([new Uint8Array(shift), pack(value)]).subarray(shift);
    expect(unpack(moved)).toEqual(value);
  };
  fc.assert(fc.property(tree, fc.nat(8), comesBack), { seed: 1 });
});

test("a strided array brings only its own values", () => {
  const values = Float64Array.from({ length: 4000 }, (_, at) => at);
  const bytes = pack(image({ dimensions: [4], pointData: { p: { values, offset: 1, stride: 1000 } } }));
  expect(bytes.length).toBeLessThan(1000);
  expect(valuesOf(unpack(bytes), "p")).toEqual([1, 1001, 2001, 3001]);
});

test("gathered values are in the order of the ranks", () => {
  const results = onRanks(3, (communicator) => {
    const own = Int32Array.of(communicator.rank);
    const ranks = { ...heap, communicator };
    return [gather(own, ranks, 1).join(), gatherEverywhere(own, ranks).join()];
  });
  expect(results).toEqual([
    ["", "0,1,2"],
    ["0,1,2", "0,1,2"],
    ["", "0,1,2"],
  ]);
});

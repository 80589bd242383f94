import { expect, test } from "vitest";
import { Outline, Processor, polyData } from "../../../../core/index.ts";
import { expectSameEverywhere } from "../../../support/engines.ts";
import { seededRandom } from "../../../support/geometry.ts";
import { run } from "../../../support/run.ts";

const POINTS = 140_003;

test.each([
  [Float32Array, [Number.NaN, -0]],
  [Float64Array, [Number.NaN, -0]],
  [Float64Array, [Infinity, -Infinity]],
])("the outline of many points of %o, among them %j, goes through the outermost finite ones", (Type, odd) => {
  const random = seededRandom(1);
  const points = new Type(3 * POINTS).map(random);
  points.set(odd, 300);
  points.set([-1, 0, -3], 3 * 70_002);
  points.set([4, 5], 3 * 7);
  points[points.length - 1] = 6;
  const data = polyData({ points });
  expect(expectSameEverywhere(Outline("input"), data)).toEqual(["widenBox"]);
  const [corners] = run(Outline("input"), data).points.buffers;
  expect([...corners.subarray(0, 3), ...corners.subarray(21)]).toEqual([-1, 0, -3, 4, 5, 6]);
});

test.each([
  [false, [1, 2]],
  [true, [1, 1]],
])("with a static geometry %s, points are scanned so that the outline ends at %j", (isStatic, expected) => {
  const processor = new Processor({ strict: true });
  if (isStatic) processor.declareStatic("geometry");
  const node = Outline("input");
  const reached = [];
  processor.addPipeline({
    coProcess: (_, context) => void reached.push(context.data(node).points.buffers[0][21]),
  });
  for (const step of [1, 2]) processor.process({ step }, () => polyData({ points: [0, 0, 0, step, 1, 1] }));
  expect(reached).toEqual(expected);
});

import { expect, test } from "vitest";
import { defineWriter } from "../../../core/pipeline/define.ts";
import { boolean } from "../../../core/pipeline/property-types.ts";
import { Processor } from "../../../core/processor.ts";

const Fancy = defineWriter({
  name: "Fancy",
  properties: { glitter: boolean(false) },
  needs: ({ glitter }) => ({ Glitter: glitter }),
  execute() {},
});

test("a node that needs a feature which the runtime lacks is refused when it is added", () => {
  const add = (glitter) => () => new Processor().addPipeline(Fancy("input", { glitter }));
  expect(add(false)).not.toThrow();
  expect(add(true)).toThrow(/Fancy needs "Glitter".*"include": \["Glitter"\]/s);
});

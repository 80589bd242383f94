// What a test's script needs in order to read nodes that accumulate.
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inputsFirst } from "../../core/pipeline/demand.ts";

/** An output folder for runs of one step, in which such nodes note that they have begun. */
export const ASIDE = join(tmpdir(), "catalyze-tests-aside");

/** For a script's `nodesOverTime`, which must be absent where the runtime has no Checkpoints. */
export function accumulatorsOf(nodes) {
  const found = [...inputsFirst(nodes)].filter(
    (node) => typeof node !== "string" && node.declaration.accumulates,
  );
  return found.length > 0 ? found : undefined;
}

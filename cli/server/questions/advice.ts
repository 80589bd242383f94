import type { Figures } from "../../../core/live/protocol.ts";
import { loadNodes, type PipelineDefinition } from "../../../core/pipeline/load.ts";
import { type Advice, advise, type Observation } from "../../inspect/advice/advise.ts";
import { ANY_KIND } from "../../inspect/advice/kinds.ts";
import { nodesOf, ownNodes, withNodes } from "../../protocol/definition.ts";
import { algorithmsOf, loadRuntime } from "../../replay/runtime.ts";

/** Of composite data, the figures do not tell the kinds of the blocks. */
function observationOf({ kind, arrays, cells }: Figures): Observation {
  return { kinds: ANY_KIND.filter((leaf) => leaf === (kind === "amr" ? "image" : kind)), arrays, cells };
}

export async function adviceOn(
  definition: PipelineDefinition,
  seen: ReadonlyMap<string, Figures>,
): Promise<Advice[]> {
  const algorithms = algorithmsOf(await loadRuntime());
  // Nothing is known of an edition's own filter, so to its readers it is one more input.
  const own = ownNodes(definition, [...algorithms.keys()]);
  const known = Object.entries(nodesOf(definition)).filter(([id]) => !own.has(id));
  const nodes = loadNodes({ value: withNodes(definition, Object.fromEntries(known)) }, { algorithms });
  const advice = advise(nodes, new Map(Array.from(seen, ([id, figures]) => [id, observationOf(figures)])));
  // The page has no flags.
  return advice.map((each) => ({ ...each, remedy: each.remedy.replaceAll("; --input tells", "") }));
}

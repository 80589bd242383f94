// What each filter makes of a simulation's grids.
import { anyUseOf } from "../../builder/narrow/flow.ts";
import { inOrder, LEAF_KINDS, leavesMade } from "../../builder/narrow/kinds.ts";
import { algorithmsOf, loadRuntime } from "../../replay/runtime.ts";

/** For each filter that makes data of one input, the kinds that its leaves may have. */
export async function kindsGiven(grids: readonly string[]): Promise<Map<string, readonly string[]>> {
  const given = new Map<string, readonly string[]>();
  for (const [name, declaration] of algorithmsOf(await loadRuntime())) {
    const { role, produces, ports } = declaration;
    if (role !== "filter" || !ports.input || produces === "representation" || produces === "view") continue;
    const { accepts = LEAF_KINDS } = ports.input;
    const taken = accepts.filter((kind) => grids.includes(kind));
    const made = anyUseOf(declaration).variations.flatMap((values) => leavesMade(declaration, values, taken));
    given.set(name, taken.length > 0 ? inOrder(made) : []);
  }
  return given;
}

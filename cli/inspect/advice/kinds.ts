// Works out from the declarations which kinds of data each node can give.
import type { Leaf } from "../../../core/data/dataset.ts";
import type { PipelineNode, Upstream } from "../../../core/pipeline/declaration.ts";
import { LEAF_KINDS, leavesMade } from "../../builder/narrow/kinds.ts";

type Kind = Leaf["kind"];
/** The kinds that the leaves of some data may have. */
export type Kinds = readonly Kind[];

export const ANY_KIND: Kinds = LEAF_KINDS;

/** The kinds of each node and input. `known` gives those that were seen; of any other input nothing is assumed. */
export function inferKinds(known: (source: Upstream) => Kinds | undefined): (source: Upstream) => Kinds {
  const inferred = new Map<PipelineNode, Kinds>();
  function kindsOf(source: Upstream): Kinds {
    const seen = known(source);
    if (seen?.length) return seen;
    if (typeof source === "string") return ANY_KIND;
    const kinds = inferred.get(source) ?? [
      ...new Set(leavesMade(source.declaration, source.properties, received(source))),
    ];
    inferred.set(source, kinds);
    return kinds;
  }
  /** What a port refuses stops the node, and so never reaches its output. */
  function received({ declaration, inputs }: PipelineNode): Kinds {
    return Object.entries(inputs).flatMap(([port, sources]) => {
      const { accepts = ANY_KIND } = declaration.ports[port];
      return sources.flatMap(kindsOf).filter((kind) => accepts.includes(kind));
    });
  }
  return kindsOf;
}

// Works out from the declarations which kinds of data each node can give.
import { DATASET_KINDS, type Leaf } from "../../../core/data/dataset.ts";
import type { PipelineNode, Upstream } from "../../../core/pipeline/declaration.ts";

type Kind = Leaf["kind"];
/** The kinds that the leaves of some data may have. */
export type Kinds = readonly Kind[];

export const ANY_KIND: Kinds = [...DATASET_KINDS, "table"];

function kindsMade({ declaration, properties }: PipelineNode, input: Kinds): Kinds {
  const { produces = "same", leafKinds, memory } = declaration;
  if (leafKinds) return input.flatMap((kind) => leafKinds(properties, kind));
  if (produces === "same") return input;
  if (produces === "moved")
    return input.map((kind) => (kind === "image" || kind === "rectilinear" ? "curvilinear" : kind));
  if (produces === "multiblock") return memory === "negligible" && input.length > 0 ? input : ANY_KIND;
  return ANY_KIND.filter((kind) => kind === produces);
}

/** The kinds of each node and input. `known` gives those that were seen; of any other input nothing is assumed. */
export function inferKinds(known: (source: Upstream) => Kinds | undefined): (source: Upstream) => Kinds {
  const inferred = new Map<PipelineNode, Kinds>();
  function kindsOf(source: Upstream): Kinds {
    const seen = known(source);
    if (seen?.length) return seen;
    if (typeof source === "string") return ANY_KIND;
    const kinds = inferred.get(source) ?? [...new Set(kindsMade(source, received(source)))];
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

// The velocity of the sample before this one. The simulation has overwritten its own, so the node keeps a copy.
import { type DataArray, type Floats, withValues } from "../../../data/array.ts";
import { withArrays } from "../../../data/attributes.ts";
import { leavesOf, mapLeaves } from "../../../data/composite.ts";
import { cellCount } from "../../../data/counts.ts";
import type { DataObject, Dataset } from "../../../data/dataset.ts";
import { GHOST_ARRAY, ghostsOf } from "../../../data/ghosts.ts";
import type { Memory } from "../../../data/memory.ts";
import { type SelectedArray, selectArray } from "../../../data/select.ts";
import { givesShape } from "../../../data/shape-arrays.ts";
import { floats } from "../../../data/values.ts";
import { USUAL_REACH } from "../../../kernels/locate/locator.ts";
import type { Flow } from "../../../kernels/tracing/flow.ts";
import { TracedDomain } from "../../../kernels/tracing/traced-domain.ts";
import { VelocityField } from "../../../kernels/tracing/velocity.ts";
import type { Context } from "../../../pipeline/context.ts";
import { changeOf, keepGrid, sameValues } from "../grids/kept-grid.ts";

const VELOCITY = "earlier velocity";

const velocityOf = (kept: Dataset): SelectedArray => selectArray(kept, { name: VELOCITY });
const withCells = (data: DataObject): Dataset[] =>
  (leavesOf(data) as Dataset[]).filter((leaf) => cellCount(leaf) > 0);

/** The same flow, with its vectors as contiguous floats, which are made only once for all their readers. */
export function inFloats({ flowing, vectorsOf }: Flow, memory: Memory): Flow {
  const converted = new Map(
    withCells(flowing).map((leaf) => {
      const vectors = vectorsOf(leaf);
      return [leaf, { ...vectors, ...withValues(vectors, floats(vectors, memory)) }];
    }),
  );
  return { flowing, vectorsOf: (leaf) => converted.get(leaf) as SelectedArray };
}

/** Whether this rank has the cells that it had, so that one search serves both samples. */
export function hasSameCells(kept: DataObject, { flowing, vectorsOf }: Flow, context: Context): boolean {
  const [before, now] = [withCells(kept), withCells(flowing)];
  function isAlike(old: Dataset, leaf: Dataset): boolean {
    const [a, b] = [velocityOf(old), vectorsOf(leaf)];
    const [oldMarks = [], marks = []] = [ghostsOf(old, "CELLS", context), ghostsOf(leaf, "CELLS", context)];
    return (
      a.type === b.type &&
      a.association === b.association &&
      !changeOf(old, leaf, false, context) &&
      sameValues(oldMarks, marks)
    );
  }
  return before.length === now.length && before.every((old, at) => isAlike(old, now[at]));
}

/** `domain` is that of this sample, if all ranks have the same cells as before. Collective. */
export function earlierField(
  kept: DataObject,
  { flowing }: Flow,
  domain: TracedDomain | undefined,
  context: Context,
): VelocityField {
  if (!domain)
    return new VelocityField(new TracedDomain(kept, USUAL_REACH, context), velocityOf, false, context);
  const before = withCells(kept);
  const twins = new Map(withCells(flowing).map((leaf, at) => [leaf, before[at]]));
  return new VelocityField(domain, (leaf) => velocityOf(twins.get(leaf) as Dataset), false, context);
}

/** A copy of this sample's flow for the next. Where the cells are the same, it overwrites the `reusable` one. */
export function keepFlow({ flowing, vectorsOf }: Flow, reusable?: DataObject): DataObject {
  if (reusable) {
    const now = withCells(flowing);
    for (const [at, old] of withCells(reusable).entries())
      (velocityOf(old).buffers[0] as Floats).set(vectorsOf(now[at]).buffers[0] as Floats);
    return reusable;
  }
  const renamed = mapLeaves(
    flowing,
    (leaf) => {
      const vectors = vectorsOf(leaf as Dataset);
      return vectors
        ? withArrays(leaf, vectors.association, { ...vectors, name: VELOCITY, roles: [] })
        : leaf;
    },
    true,
  );
  return keepGrid(
    renamed,
    (array: DataArray) => array.name === VELOCITY || array.name === GHOST_ARRAY || givesShape(array),
  );
}

// Stores overlapping AMR. Its boxes and its number of levels may change, but not its origin or a level's spacing.
import { cellDimensions } from "../../data/counts.ts";
import type { Amr, Extent } from "../../data/dataset.ts";
import { DUPLICATE, REFINED_CELL } from "../../data/ghosts.ts";
import { IDENTITY } from "../../data/points.ts";
import { refuse } from "../../diagnostics/problem.ts";
import { holdersOf, storeArrays } from "./arrays.ts";
import { cellBox, cellPatches, pointPatches, sendLattice, volumeOf, wholeOf } from "./lattice.ts";
import { ROOT } from "./names.ts";
import type { Piece } from "./pieces.ts";
import type { StepStore } from "./step-store.ts";

export const AMR_TYPE = "OverlappingAMR";

/** The blocks of a level may differ this much in their spacing, so the level may too from step to step. */
const ROUNDING = 1e-6;

interface Block {
  readonly level: number;
  readonly box: Extent;
  readonly extent: Extent;
  readonly pieces: readonly Piece[];
}

function blocksOf(pieces: readonly Piece[]): Block[] {
  const byIndex: Piece[][] = [];
  for (const piece of pieces) {
    const index = piece.patch?.index ?? 0;
    byIndex[index] = [...(byIndex[index] ?? []), piece];
  }
  return byIndex.flatMap((own, index) => {
    const { level = 0, box } = own[0].patch ?? {};
    const extent = wholeOf(own);
    const fits = (cells: number, axis: number): boolean =>
      !!box && cells === box[2 * axis + 1] - box[2 * axis] + 1;
    if (
      !box ||
      !extent ||
      !cellDimensions(extent).every(fits) ||
      `${own[0].placement?.direction}` !== `${IDENTITY}`
    ) {
      refuse(
        `VTKHDF holds an AMR block as a box along the axes, and block ${index} is turned or does not fill its box`,
        "Put MergeBlocks before the writer, or use XMLWriter",
      );
    }
    return { level, box, extent, pieces: own };
  });
}

function declareLevels(store: StepStore, { origin, spacings }: NonNullable<Amr["overlap"]>): void {
  const floatsAt = (group: string, name: string): readonly number[] | undefined =>
    (store.entries[group]?.attributes?.[name] as { floats: number[] } | undefined)?.floats;
  if (`${floatsAt(ROOT, "Origin") ?? origin}` !== `${origin}`) throw store.misfit("The AMR origin has moved");
  store.declare(ROOT, AMR_TYPE, { Origin: { floats: origin } });
  for (const [level, spacing] of spacings.entries()) {
    const group = `${ROOT}/Level${level}`;
    const floats = floatsAt(group, "Spacing") ?? spacing;
    if (floats.some((length, axis) => Math.abs(length / spacing[axis] - 1) > ROUNDING))
      throw store.misfit(`AMR level ${level} had the spacing [${floats}], and now has [${spacing}]`);
    store.entries[group] = { attributes: { Spacing: { floats } } };
  }
}

/** `pieces` have points. */
export function storeAmr(store: StepStore, pieces: readonly Piece[], overlap: Amr["overlap"]): void {
  if (overlap) declareLevels(store, overlap);
  if (pieces.some(({ arrays }) => arrays.FIELD.length > 0))
    store.context.warn(
      "VTKHDF holds no field data of AMR blocks, so it is left out.",
      "Give it to the hierarchy.",
    );
  const blocks = blocksOf(pieces);
  // VTK wants the same arrays in all levels. It marks the covered cells itself.
  const arrays = (["POINTS", "CELLS"] as const).map(
    (association) =>
      [association, holdersOf(store, ROOT, association, pieces, DUPLICATE | REFINED_CELL)] as const,
  );
  for (let level = 0; store.entries[`${ROOT}/Level${level}`]; level++) {
    const [group, steps] = [`${ROOT}/Level${level}`, `${ROOT}/Steps/Level${level}`];
    const own = blocks.filter((block) => block.level === level);
    const boxes = own.flatMap(({ box }) => box);

    store.addRow(`${steps}/AMRBoxOffsets`, store.addRows(`${group}/AMRBox`, boxes, [6], "Int32"));
    store.addRow(`${steps}/NumberOfAMRBoxes`, own.length);
    for (const [association, holders] of arrays) {
      const lattices = own.map(({ extent, pieces: parts }) =>
        association === "POINTS"
          ? ([pointPatches(parts), extent] as const)
          : ([cellPatches(parts, extent), cellBox(extent)] as const),
      );
      storeArrays(store, group, steps, association, holders, {
        pieces: own.flatMap((block) => block.pieces),
        rows: lattices.reduce((sum, [, box]) => sum + volumeOf(box), 0),
        send(transfer) {
          for (const [patches, box] of lattices) sendLattice(store, patches, box, transfer);
        },
      });
    }
  }
}

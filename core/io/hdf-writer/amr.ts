// Stores overlapping AMR. Its boxes and its number of levels may change, but not its origin or a level's spacing.
import type { Association } from "../../data/attributes.ts";
import { cellDimensions } from "../../data/counts.ts";
import type { Amr, Extent } from "../../data/dataset.ts";
import { DUPLICATE, GHOST_ARRAY, REFINED_CELL } from "../../data/ghosts.ts";
import { IDENTITY } from "../../data/points.ts";
import { refuse } from "../../diagnostics/problem.ts";
import { AMR_TYPE, ROOT } from "../hdf-names.ts";
import { type Holders, holdersOf, storeArrays, storedArrayFor } from "./arrays.ts";
import { cellBox, cellPatches, pointPatches, sendLattice, volumeOf, wholeOf } from "./lattice.ts";
import type { Piece } from "./pieces.ts";
import type { StepStore } from "./step-store.ts";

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

function floatsAt(store: StepStore, group: string, name: string): readonly number[] | undefined {
  return (store.entries[group]?.attributes?.[name] as { floats: number[] } | undefined)?.floats;
}

function declareLevels(store: StepStore, { origin, spacings }: NonNullable<Amr["overlap"]>): void {
  if (`${floatsAt(store, ROOT, "Origin") ?? origin}` !== `${origin}`)
    throw store.misfit("The AMR origin has moved");
  store.declare(ROOT, AMR_TYPE, { Origin: { floats: origin } });
  for (const [level, spacing] of spacings.entries()) {
    const group = `${ROOT}/Level${level}`;
    const floats = floatsAt(store, group, "Spacing") ?? spacing;
    if (floats.some((length, axis) => Math.abs(length / spacing[axis] - 1) > ROUNDING))
      throw store.misfit(`AMR level ${level} had the spacing [${floats}], and now has [${spacing}]`);
    store.entries[group] = { attributes: { Spacing: { floats } } };
  }
}

/**
 * VTK may hang on a level that has no blocks, and a file has all levels in all steps. So a hidden cell stands in.
 * It lies just outside the coarsest level, since VTK blanks what it covers.
 */
function standInBox(blocks: readonly Block[], ratios: readonly number[]): number[] {
  const coarsest = blocks.filter(({ level }) => level === 0);
  return ratios.flatMap((ratio, axis) => {
    const low = coarsest.reduce((least, { box }) => Math.min(least, box[2 * axis]), 0);
    const index = low * Math.round(ratio) - Number(axis === 0);
    return [index, index];
  });
}

function storeLevel(
  store: StepStore,
  level: number,
  blocks: readonly Block[],
  arrays: readonly (readonly [Association, Holders])[],
): void {
  const [group, steps] = [`${ROOT}/Level${level}`, `${ROOT}/Steps/Level${level}`];
  const own = blocks.filter((block) => block.level === level);
  const now = own.length === 0;
  const before = store.earlier > 0 && !store.find(`${group}/AMRBox`);
  const [coarse, fine] = [0, level].map((at) => floatsAt(store, `${ROOT}/Level${at}`, "Spacing") ?? []);
  const standIn = standInBox(
    blocks,
    coarse.map((length, axis) => length / fine[axis]),
  );
  const boxes = now ? standIn : own.flatMap(({ box }) => box);
  store.addRow(
    `${steps}/AMRBoxOffsets`,
    store.addRows(`${group}/AMRBox`, boxes, [6], "Int32", () => (before ? standIn : [])),
  );
  store.addRow(`${steps}/NumberOfAMRBoxes`, boxes.length / 6, "Int64", 1);
  store.noteMissing(`${group}/Block`, now, before);
  for (const [association, holders] of arrays) {
    const lattices = own.map(({ extent, pieces }) =>
      association === "POINTS"
        ? ([pointPatches(pieces), extent] as const)
        : ([cellPatches(pieces, extent), cellBox(extent)] as const),
    );
    storeArrays(store, group, steps, association, holders, {
      pieces: own.flatMap(({ pieces }) => pieces),
      rows: lattices.reduce((sum, [, box]) => sum + volumeOf(box), 0),
      standIn: { rows: association === "POINTS" ? 8 : 1, now, before },
      send(transfer) {
        for (const [patches, box] of lattices) sendLattice(store, patches, box, transfer);
      },
    });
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
  const levels: number[] = [];
  while (store.entries[`${ROOT}/Level${levels.length}`]) levels.push(levels.length);
  const needsStandIn = (level: number): boolean =>
    !blocks.some((block) => block.level === level) ||
    (store.earlier > 0 && !store.find(`${ROOT}/Level${level}/AMRBox`));
  if (levels.some(needsStandIn))
    storedArrayFor(store, `${ROOT}/CellData`, { name: GHOST_ARRAY, type: "UInt8", components: 1, roles: [] });
  // VTK wants the same arrays in all levels. It marks the covered cells itself.
  const arrays = (["POINTS", "CELLS"] as const).map(
    (association) =>
      [association, holdersOf(store, ROOT, association, pieces, DUPLICATE | REFINED_CELL)] as const,
  );
  for (const level of levels) storeLevel(store, level, blocks, arrays);
}

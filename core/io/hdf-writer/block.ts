// Stores one dataset or table, which is all of the file or one of its blocks, in the form that its first step sets.
import { quote, refuse } from "../../diagnostics/problem.ts";
import { GRIDS, HDF_TYPES, ROOT } from "../hdf-names.ts";
import { inTurn, storeOwnArrays } from "./arrays.ts";
import type { StoredBlock } from "./contents.ts";
import { storeFieldData } from "./field-data.ts";
import { declareGrid, storeGrid } from "./grid.ts";
import { volumeOf, wholeOf } from "./lattice.ts";
import { storeMesh } from "./mesh.ts";
import { hasContent, type Piece } from "./pieces.ts";
import type { StepStore } from "./step-store.ts";

export const withPoints = (pieces: readonly Piece[]): Piece[] => pieces.filter(({ points }) => points > 0);

/** Why structured pieces cannot be stored as the grid that they are, if there is a reason. */
function obstacleTo(store: StepStore, pieces: readonly Piece[], hasTwin: boolean): string | undefined {
  if (pieces.some(({ patch }) => patch))
    return "VTK reads AMR from VTKHDF only if it overlaps, is not flat and stands alone";
  const whole = wholeOf(pieces);
  if (!whole || volumeOf(whole) === 1) return "The pieces do not make one structured grid";
  if (store.earlier > 0) return "A structured grid cannot be absent from a file's first steps";
  return hasTwin ? "VTK loses the arrays of structured blocks that have the same size" : undefined;
}

function declare(store: StepStore, block: StoredBlock, pieces: readonly Piece[], hasTwin: boolean): void {
  const filled = withPoints(pieces);
  const [first] = filled.length > 0 ? filled : pieces;
  block.parts = store.options.numberOfPartitions ?? Math.max(1, pieces.length);
  block.takes = first && filled.every(({ kind }) => kind === first.kind) ? first.kind : "mixed";
  if (first?.extent && block.takes !== "mixed") {
    const obstacle = obstacleTo(store, filled, hasTwin);
    const whole = wholeOf(filled);
    if (whole && !obstacle) {
      block.kind = declareGrid(store, block.group, whole, first);
      return;
    }
    block.takes = "mixed";
    if (filled.length > 0)
      store.context.warn(
        `${obstacle}, so the cells are stored as an unstructured grid.`,
        "XMLWriter keeps their kind.",
      );
  }
  block.kind = block.takes === "polydata" || block.takes === "table" ? block.takes : "unstructured";
  store.declare(block.group, HDF_TYPES[block.kind]);
}

/** `wholes` have the field data of a multipiece. `hasTwin` says that another block is a structured grid of the same size. */
export function storeBlock(
  store: StepStore,
  block: StoredBlock,
  pieces: readonly Piece[],
  wholes: readonly Piece[],
  hasTwin = false,
): void {
  const { group } = block;
  const isRoot = group === ROOT;
  const isPresent = pieces.some(hasContent);
  const isNew = !block.kind;
  if (isNew && !isPresent && !isRoot) return;
  if (isNew) declare(store, block, pieces, hasTwin);
  if (isNew && isRoot && ![...wholes, ...pieces].some(hasContent)) block.takes = undefined;
  const filled = withPoints(pieces);
  const stranger = filled.find(({ kind }) =>
    block.takes === "mixed" ? kind === "table" : kind !== block.takes,
  );
  if (stranger && isNew)
    refuse("The pieces of one block are both tables and datasets", "Make them separate blocks");
  if (stranger) {
    const subject = isRoot ? "The data" : `The block ${quote(group.slice(ROOT.length + 1))}`;
    throw store.misfit(`${subject} was of the kind ${block.takes}, and is now of the kind ${stranger.kind}`);
  }

  store.addTime(group);
  if (block.kind === "table") {
    const rows = inTurn(
      store,
      filled.map((piece) => [piece, 0, piece.points]),
    );
    store.addRow(`${group}/NumberOfRows`, rows.rows);
    storeOwnArrays(store, group, "ROWS", rows);
  } else if (store.entries[GRIDS + group]) storeGrid(store, block, filled);
  else storeMesh(store, block, pieces);
  storeFieldData(store, group, [...wholes, ...pieces]);
  if (!isRoot) store.noteMissing(`${group}/Block`, !isPresent, isNew && store.earlier > 0);
}

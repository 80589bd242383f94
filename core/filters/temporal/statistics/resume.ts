// Takes up the statistics of an earlier run, whose grid may have been divided otherwise.

import { dataArray, type Floats, withValues } from "../../../data/array.ts";
import { withArrays } from "../../../data/attributes.ts";
import { leavesOf } from "../../../data/composite.ts";
import { cellCount, pointCount } from "../../../data/counts.ts";
import type { DataObject, Dataset, Leaf } from "../../../data/dataset.ts";
import { isEmpty } from "../../../data/empty.ts";
import { DUPLICATE, GHOST_ARRAY, ghostsOf } from "../../../data/ghosts.ts";
import { classOf, type Memory } from "../../../data/memory.ts";
import type { SelectedArray } from "../../../data/select.ts";
import { floats } from "../../../data/values.ts";
import { refuse } from "../../../diagnostics/problem.ts";
import { combineEverywhere } from "../../../parallel/combine.ts";
import type { Context } from "../../../pipeline/context.ts";
import { type Block, carryOver } from "../grids/carry-over.ts";
import { keepGrid } from "../grids/kept-grid.ts";
import { catchUp } from "./batches.ts";
import { arrayOf, type Field } from "./fields.ts";
import type { Settings } from "./settings.ts";
import { lasting, newSums, type Sums } from "./sums.ts";
import { changeSince, type Piece, piecesOf, type Tally } from "./tally.ts";

const PLACES = ["POINTS", "CELLS"] as const;
const SAME_RANKS = "Restart with the ranks and the pieces of the run that was saved";

/** Pieces of one family can take each other's sums. */
interface Family {
  readonly level: number;
  readonly fields: readonly Field[];
}

type Held = readonly [leaf: Leaf, piece: Piece];

function keyOf({ level, fields }: Family): string {
  return JSON.stringify([
    level,
    fields.map(({ association, name, type, components }) => [association, name, type, components]),
  ]);
}

function heldIn({ grid, pieces }: Pick<Tally, "grid" | "pieces">): Held[] {
  return leavesOf(grid).map((leaf, at) => [leaf, pieces[at]]);
}

/** A table that is kept has no columns, so only its piece tells. */
function holdsAny([leaf, { rows }]: Held): boolean {
  return rows === undefined ? !isEmpty(leaf) : rows > 0;
}

/** What was read from a checkpoint lies where the engine cannot work on it. */
function inOwnMemory(sums: Sums, memory: Memory): Sums {
  return sums.map((sum) => {
    const saved = sum.buffers[0] as Floats;
    const values = lasting(classOf(saved), saved.length, memory);
    values.set(saved);
    return { ...sum, ...withValues(sum, values) };
  });
}

function blockOf([leaf, { index, parts, marks }]: Held, marked: readonly (typeof PLACES)[number][]): Block {
  let data = leaf as Dataset;
  const arrays: SelectedArray[] = parts.flat();
  for (const association of marked) {
    const own =
      marks[association] ?? new Uint8Array((association === "POINTS" ? pointCount : cellCount)(data));
    marks[association] = own;
    arrays.push({ ...dataArray(GHOST_ARRAY, own), association });
    data = withArrays(
      data,
      association,
      dataArray(
        GHOST_ARRAY,
        own.map((bits) => bits & DUPLICATE),
      ),
    );
  }
  return { data, index, arrays };
}

/** The family of the old pieces that a new one continues: the largest whose arrays it has. */
function familyFor([leaf, piece]: Held, families: readonly Family[]): Family {
  const has = ({ name, association }: Field): boolean =>
    piece.fields.some((field) => field.name === name && field.association === association);
  const ofLevel = families.filter(({ level }) => level === piece.level);
  const family = ofLevel.find(({ fields }) => fields.every(has)) ?? ofLevel[0];
  if (!family)
    refuse(`This is not the grid that was saved: that had nothing on level ${piece.level}`, SAME_RANKS);
  for (const field of family.fields) arrayOf(leaf, field);
  return family;
}

/** A piece with sums for each span, which are yet to be filled in. */
function blankPiece(
  [leaf, piece]: Held,
  fields: readonly Field[],
  spans: number,
  settings: Settings,
  memory: Memory,
): Piece {
  const values = fields.map((field) => floats(arrayOf(leaf, field), memory));
  return {
    ...piece,
    fields,
    parts: Array.from({ length: spans }, () => newSums(fields, values, settings, memory)),
  };
}

/** Each new piece gets the sums of the old ones where it lies. */
function dealAnew(
  old: readonly Held[],
  input: DataObject,
  spans: number,
  settings: Settings,
  context: Context,
): Piece[] {
  if (old.some(([leaf]) => leaf.kind === "table"))
    refuse("The table is not the one that was saved, or lies on another rank", SAME_RANKS);
  if (settings.movingPoints)
    refuse("Points that move cannot be found again on a grid that is divided otherwise", SAME_RANKS);
  const own = new Map(
    old.map(([, { level, fields }]): [string, Family] => [keyOf({ level, fields }), { level, fields }]),
  );
  const families = new Map(combineEverywhere([...own], (lists) => [...new Map(lists.flat())], context));
  const largestFirst = [...families.values()].sort((a, b) => b.fields.length - a.fields.length);
  const now = heldIn({ grid: input, pieces: piecesOf(input, settings) }).map((held): Held => {
    const fields = isEmpty(held[0]) ? held[1].fields : familyFor(held, largestFirst).fields;
    return [held[0], blankPiece(held, fields, spans, settings, context)];
  });

  const hasMarks = PLACES.map((place) => Number(old.some(([, { marks }]) => marks[place])));
  const anywhere = context.communicator.allReduce(hasMarks, "max");
  const marked = PLACES.filter((_, at) => anywhere[at]);
  for (const key of families.keys()) {
    const blocksOf = (list: readonly Held[]): Block[] =>
      list
        .filter(([leaf, piece]) => !isEmpty(leaf) && keyOf(piece) === key)
        .map((held) => blockOf(held, marked));
    carryOver(blocksOf(old), blocksOf(now), context);
  }
  // What was hidden stays so, but who owns what is for the new pieces to say.
  for (const [leaf, { marks }] of now) {
    for (const place of marked) {
      const [carried, given] = [marks[place], ghostsOf(leaf, place, context)];
      for (let at = 0; carried && at < carried.length; at++) carried[at] &= ~DUPLICATE;
      if (!given && !carried?.some(Boolean)) delete marks[place];
    }
  }
  return now.map(([, piece]) => piece);
}

/** Collective. */
export function resumeTally(
  saved: readonly Tally[],
  input: DataObject,
  settings: Settings,
  context: Context,
): Tally {
  const [spans] = combineEverywhere(
    saved.slice(0, 1).map((tally) => tally.spans),
    (lists) => lists.flat().slice(0, 1),
    context,
  );
  for (const { pieces } of saved) for (const piece of pieces) catchUp(piece, context);
  const [own, ...others] = saved.filter((tally) => heldIn(tally).some(holdsAny));
  const fits = own
    ? others.length === 0 && !changeSince(own, input, settings, context)
    : leavesOf(input).every(isEmpty);
  if (context.communicator.allReduce([Number(fits)], "min")[0]) {
    const pieces =
      own?.pieces.map((piece) => ({
        ...piece,
        parts: piece.parts.map((sums) => inOwnMemory(sums, context)),
      })) ??
      heldIn({ grid: input, pieces: piecesOf(input, settings) }).map((held) =>
        blankPiece(held, held[1].fields, spans.length, settings, context),
      );
    return { grid: keepGrid(input), pieces, spans };
  }
  const old = saved.flatMap(heldIn).filter(holdsAny);
  return { grid: keepGrid(input), pieces: dealAnew(old, input, spans.length, settings, context), spans };
}

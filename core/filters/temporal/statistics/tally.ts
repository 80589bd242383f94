// All that TemporalStatistics remembers, and how a step is added to it.
import type { DataArray } from "../../../data/array.ts";
import type { Association } from "../../../data/attributes.ts";
import { leavesOf, mapLeaves } from "../../../data/composite.ts";
import { type DataObject, isComposite, type Leaf } from "../../../data/dataset.ts";
import { isEmpty } from "../../../data/empty.ts";
import { DUPLICATE, ghostsOf } from "../../../data/ghosts.ts";
import type { Memory } from "../../../data/memory.ts";
import { floats } from "../../../data/values.ts";
import { quote, refuse } from "../../../diagnostics/problem.ts";
import { withScratch } from "../../../kernels/arrays/scratch.ts";
import type { Context } from "../../../pipeline/context.ts";
import { changeOf, keepGrid, sameValues } from "../grids/kept-grid.ts";
import { catchUp, letWait } from "./batches.ts";
import { arrayOf, checkNames, covariancesOf, type Field, fieldsOf } from "./fields.ts";
import type { Settings } from "./settings.ts";
import { nextTurn, type Span } from "./spans.ts";
import { addSamples, newSums, type Sums, startSums, type Weighed } from "./sums.ts";

/** One dataset or table of the input. */
export interface Piece {
  /** Its place among the leaves of all ranks, and its AMR level. */
  readonly index: number;
  readonly level: number;
  readonly fields: readonly Field[];
  /** For a table. */
  readonly rows?: number;
  /** The sums of each span. */
  readonly parts: readonly Sums[];
  readonly waiting: Weighed[];
  /** The ghost marks. What any sample has hidden stays hidden, since its values there meant nothing. */
  readonly marks: Partial<Record<Association, Uint8Array>>;
}

export interface Tally {
  /** The input without its arrays. Its leaves are in the order of `pieces`. */
  readonly grid: DataObject;
  readonly pieces: readonly Piece[];
  readonly spans: readonly Span[];
}

function rowsOf(leaf: Leaf): number | undefined {
  return leaf.kind === "table" ? (leaf.rowData[0]?.tuples ?? 0) : undefined;
}

/** The pieces of an input, with no sums yet. */
export function piecesOf(input: DataObject, settings: Settings): Piece[] {
  const pieces: Piece[] = [];
  mapLeaves(input, (leaf, { index, level }) => {
    pieces.push({
      index,
      level,
      fields: fieldsOf(leaf, settings),
      rows: rowsOf(leaf),
      parts: [],
      waiting: [],
      marks: {},
    });
    return null;
  });
  return pieces;
}

function startTally(input: DataObject, settings: Settings, context: Context): Tally {
  const pieces = piecesOf(input, settings);
  const offered = leavesOf(input).flatMap((leaf) => fieldsOf(leaf, { ...settings, arrays: undefined }));
  checkNames(
    pieces.map(({ fields }) => fields),
    offered.map(({ name }) => name),
    settings,
    context,
  );
  return { grid: keepGrid(input), pieces, spans: [] };
}

/** How this rank's input differs from what it remembers, as the rest of a sentence about the grid. */
export function changeSince(
  { grid, pieces }: Tally,
  input: DataObject,
  settings: Settings,
  context: Context,
): string | undefined {
  const now = piecesOf(input, settings);
  if (
    isComposite(grid) !== isComposite(input) ||
    `${now.map(({ index }) => index)}` !== `${pieces.map(({ index }) => index)}`
  )
    return "it has other blocks";
  const kept = leavesOf(grid);
  for (const [at, leaf] of leavesOf(input).entries()) {
    const { rows, index } = pieces[at];
    const change =
      changeOf(kept[at], leaf, settings.movingPoints, context) ??
      (now[at].rows === rows ? undefined : `${now[at].rows} rows in place of ${rows}`);
    if (change) return `${isComposite(input) ? `block ${index}` : "it"} has ${change}`;
  }
  return undefined;
}

function checkGrid(tally: Tally, input: DataObject, settings: Settings, context: Context): void {
  const change = changeSince(tally, input, settings, context);
  if (!change) return;
  const fixedGrid = "Put ResampleToImage, with fixed bounds, or ResampleWithDataset before this node";
  refuse(
    `The grid has changed since the first sample: ${change}`,
    `${change.endsWith("moved") ? 'Set "movingPoints" to follow each point. Or: ' : ""}${fixedGrid}`,
  );
}

function arraysOfSample({ fields }: Piece, leaf: Leaf, settings: Settings, context: Context): DataArray[] {
  if (isEmpty(leaf)) return [];
  const late = fieldsOf(leaf, settings).find(({ name }) => !fields.some((field) => field.name === name));
  if (late) {
    context.warn(
      `${quote(late.name)} was not there at the first sample, so it gets no statistics.`,
      'Give it from the first step on, or begin later with "startStep".',
    );
  }
  return fields.map((field) => arrayOf(leaf, field));
}

function marksAfter({ marks }: Piece, leaf: Leaf, memory: Memory): Piece["marks"] {
  const after = { ...marks };
  for (const association of ["POINTS", "CELLS"] as const) {
    const [known, now] = [marks[association], ghostsOf(leaf, association, memory)];
    if (!now || (known && sameValues(known, now))) continue;
    const united = known ?? new Uint8Array(now.length);
    for (let at = 0; at < now.length; at++) united[at] = now[at] | (united[at] & ~DUPLICATE);
    after[association] = united;
  }
  return after;
}

/** Collective. It changes the sums of `known` in place, once no rank can refuse the step any more. */
export function addStep(
  known: Tally | undefined,
  input: DataObject,
  settings: Settings,
  context: Context,
): Tally {
  if (known) checkGrid(known, input, settings, context);
  const tally = known ?? startTally(input, settings, context);
  const { spans, expired, weight, before } = nextTurn(tally.spans, context, settings);
  const isFirst = spans[spans.length - 1].samples === 1;
  const leaves = leavesOf(input);
  const arrays = tally.pieces.map((piece, at) => arraysOfSample(piece, leaves[at], settings, context));
  context.communicator.allReduce([0], "max");

  const pieces = tally.pieces.map((piece, at): Piece => {
    const { fields } = piece;
    const parts = piece.parts.slice(expired);
    withScratch(context, (scratch) => {
      const values = fields.map((_, index) =>
        arrays[at][index] ? floats(arrays[at][index], scratch) : new Float64Array(),
      );
      const sample = { values, time: context.time, weight, before };
      if (isFirst) {
        catchUp(piece, context);
        parts.push(expired > 0 ? piece.parts[0] : newSums(fields, values, settings, context));
        startSums(parts[parts.length - 1], fields, sample);
      } else if (!letWait(piece, sample, settings, context)) {
        addSamples(
          parts[parts.length - 1],
          fields,
          covariancesOf(fields, settings),
          [...piece.waiting.splice(0), sample],
          context,
        );
      }
    });
    return { ...piece, parts, marks: marksAfter(piece, leaves[at], context) };
  });
  return { grid: settings.movingPoints ? keepGrid(input) : tally.grid, pieces, spans };
}

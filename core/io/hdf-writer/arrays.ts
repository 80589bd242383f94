// Stores point, cell and row arrays. VTKHDF has each array in every step, so steps and pieces that lack one get blanks.
import type { ValueType } from "../../data/array.ts";
import type { Association } from "../../data/attributes.ts";
import { GHOST_ARRAY, HIDDEN_CELL } from "../../data/ghosts.ts";
import { quote } from "../../diagnostics/problem.ts";
import type { Column } from "../../parallel/columns.ts";
import { ARRAY_GROUPS, DETAILS, linkName } from "../hdf-names.ts";
import type { GrowingDataset } from "../hdf5/growing-dataset.ts";
import type { Attributes } from "../hdf5/objects.ts";
import { xmlName } from "../xml-names.ts";
import type { StoredArray } from "./contents.ts";
import type { ArrayOutline, Piece } from "./pieces.ts";
import type { StepStore, Stretch } from "./step-store.ts";
import type { Source } from "./turns.ts";

/** An array that is on its way into a dataset. */
export interface Transfer {
  readonly dataset: GrowingDataset;
  readonly components: number;
  /** What stands where there is no value. */
  readonly blank: number;
  /** Nothing, for a piece that lacks it. */
  sourceIn(piece: Piece): Source | undefined;
}

/** How the tuples of a step's pieces make up the rows of a dataset. */
export interface Spread {
  /** Those that have tuples. */
  readonly pieces: readonly Piece[];
  readonly rows: number;
  /** Of a structured grid, which has one row for each step: its tuples along each axis, the slowest first. */
  readonly lattice?: readonly number[];
  /** Of an AMR level: the rows of the hidden cell that stands in for its blocks, now or in all earlier steps. */
  readonly standIn?: { readonly rows: number; readonly now: boolean; readonly before: boolean };
  send(transfer: Transfer): void;
}

/** Each array of a group, with the pieces that have it in this step. */
export type Holders = Map<StoredArray, Set<Piece>>;

/** One stretch after another. */
export function inTurn(store: StepStore, stretches: readonly Stretch[]): Spread {
  const filled = stretches.filter(([, , tuples]) => tuples > 0);
  return {
    pieces: filled.map(([piece]) => piece),
    rows: filled.reduce((sum, [, , tuples]) => sum + tuples, 0),
    send({ dataset, components, blank, sourceIn }) {
      for (const stretch of filled) {
        const source = sourceIn(stretch[0]);
        if (source) store.copy(dataset, stretch, source);
        else store.fill(dataset, stretch[2] * components, blank);
      }
    },
  };
}

const holds = (stored: ValueType, given: ValueType): boolean =>
  stored === given || (stored === "Float64" && !/Int64|String/.test(given));

/** The array of a group that can take these values unchanged. It is new if there is none. */
export function storedArrayFor(store: StepStore, group: string, outline: Column): StoredArray {
  const { name, type, components, roles, componentNames } = outline;
  store.contents.arrays[group] ??= [];
  const known = store.contents.arrays[group];
  const namesakes = known.filter((array) => array.name === name);
  const found = namesakes.find((array) => array.components === components && holds(array.type, type));
  if (found) return found;
  const wanted = namesakes.length > 0 ? `${name}_${type}${components > 1 ? `x${components}` : ""}` : name;
  const link = linkName(wanted, (candidate) => known.some((array) => array.link === candidate));
  if (namesakes.length > 0) {
    store.context.warn(
      `${quote(name)} has changed its type or its number of components, so these values are stored as ${quote(link)}.`,
      "Give it one form in all steps and on all ranks.",
    );
  }
  return known[known.push({ name, link, type, components, roles, componentNames }) - 1];
}

/** VTK knows one role for each array. It takes the last, so that those which give cells their shape come first. */
export function attributesOf({
  name,
  link,
  type,
  components,
  roles,
  componentNames,
}: StoredArray): Attributes {
  const role = roles.at(-1);
  const hasMore =
    name !== link || roles.length > 1 || componentNames || (type === "String" && components > 1);
  return {
    ...(role && { Attribute: xmlName(role) }),
    ...(hasMore && { [DETAILS]: JSON.stringify({ name, components, roles, componentNames }) }),
  };
}

/** Matches the arrays of pieces to those of a group. Ghost marks with no other bits than `idleBits` are left out. */
export function holdersOf(
  store: StepStore,
  group: string,
  association: Association,
  pieces: readonly Piece[],
  idleBits = 0,
): Holders {
  const forms = new Map<string, { outline: ArrayOutline; holders: Set<Piece> }>();
  for (const piece of pieces) {
    for (const outline of piece.arrays[association]) {
      if (outline.type === "String") {
        store.context.warn(
          `VTKHDF holds text only as field data, so ${quote(outline.name)} is left out.`,
          "XMLWriter keeps it.",
        );
      } else if (outline.bits === undefined || outline.bits & ~idleBits) {
        const key = `${outline.components} ${outline.name}`;
        const form = forms.get(key) ?? { outline, holders: new Set() };
        if (form.outline.type !== outline.type) form.outline = { ...form.outline, type: "Float64" };
        forms.set(key, form).get(key)?.holders.add(piece);
      }
    }
  }
  const path = `${group}/${ARRAY_GROUPS[association]}`;
  const present: Holders = new Map(
    Array.from(forms.values(), ({ outline, holders }) => [storedArrayFor(store, path, outline), holders]),
  );
  return new Map(store.contents.arrays[path]?.map((array) => [array, present.get(array) ?? new Set()]));
}

/** `offsets` is the group that has the offsets of its folder's arrays. */
function storeArray(
  store: StepStore,
  folder: string,
  offsets: string,
  source: Source,
  array: StoredArray,
  holders: ReadonlySet<Piece>,
  spread: Spread,
): void {
  const { ranges } = store.contents;
  const { rows, lattice = [], pieces, standIn } = spread;
  const { name, link, type, components } = array;
  const path = `${folder}/${link}`;
  const row = components > 1 ? [...lattice, components] : lattice;
  const found = store.find(path);
  const dataset = found ?? store.create(path, { type, row, squeezes: !!spread.lattice }, attributesOf(array));
  const blank = type.startsWith("Float") ? Number.NaN : 0;
  function addRows(count: number, value: number): number {
    const start = dataset.reserve(count);
    store.fill(
      dataset,
      row.reduce((values, length) => values * length, count),
      value,
    );
    return start;
  }
  function blankRows(count: number): number {
    if (count > (ranges[path]?.[1] ?? 0)) ranges[path] = [addRows(count, blank), count];
    return ranges[path][0];
  }
  function hiddenRows(count: number): number {
    const value = name === GHOST_ARRAY && source[0] === "CELLS" ? HIDDEN_CELL : blank;
    return store.once(path, "", () => [addRows(count, value)])[0];
  }

  const most = ranges[folder]?.[1] ?? 0;
  const wasMissing = !found && most > 0;
  const isMissing = rows > 0 && !pieces.some((piece) => holders.has(piece));
  const hasGaps = wasMissing || isMissing || !pieces.every((piece) => holders.has(piece));
  if (hasGaps && name !== GHOST_ARRAY) {
    store.context.warn(
      `${quote(link)} is missing in some steps or pieces. VTKHDF has no gaps, so it holds ${blank} there.`,
      "Give it in every step and on every rank, or write it with a writer of its own.",
    );
  }
  const before = standIn?.before ? hiddenRows(standIn.rows) : wasMissing ? blankRows(most) : 0;
  const offset = standIn?.now
    ? hiddenRows(standIn.rows)
    : isMissing
      ? blankRows(rows)
      : dataset.reserve(rows);
  if (!isMissing)
    spread.send({
      dataset,
      components,
      blank,
      sourceIn: (piece) => (holders.has(piece) ? source : undefined),
    });
  store.addRow(`${offsets}/${link}`, offset, "Int64", before);
  store.noteMissing(path, isMissing, wasMissing);
}

/** `steps` is the group that has the offsets. */
export function storeArrays(
  store: StepStore,
  group: string,
  steps: string,
  association: Association,
  arrays: Holders,
  spread: Spread,
): void {
  const { ranges } = store.contents;
  const name = ARRAY_GROUPS[association];
  const folder = `${group}/${name}`;
  store.entries[folder] ??= {};
  for (const [array, holders] of arrays)
    storeArray(store, folder, `${steps}/${name}Offsets`, [association, array.name], array, holders, spread);
  const rows = Math.max(spread.rows, spread.standIn?.rows ?? 0);
  if (rows > (ranges[folder]?.[1] ?? 0)) ranges[folder] = [0, rows];
}

/** The arrays of a dataset or a table that has its own steps. */
export function storeOwnArrays(
  store: StepStore,
  group: string,
  association: Association,
  spread: Spread,
  idleBits?: number,
): void {
  const arrays = holdersOf(store, group, association, spread.pieces, idleBits);
  storeArrays(store, group, `${group}/Steps`, association, arrays, spread);
}

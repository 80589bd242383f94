// What PlotDataOverTime remembers: on the first rank, a ledger for each body, with a row for each sample.

import { type DataArray, dataArray } from "../../../data/array.ts";
import type { Block, DataObject, Table } from "../../../data/dataset.ts";
import { isEmpty } from "../../../data/empty.ts";
import type { Memory } from "../../../data/memory.ts";
import { interleaved } from "../../../data/values.ts";
import { refuse } from "../../../diagnostics/problem.ts";
import { joinEverywhere } from "../../../parallel/combine.ts";
import { singleProcess } from "../../../parallel/communicator.ts";
import { gather } from "../../../parallel/gather.ts";
import type { Context } from "../../../pipeline/context.ts";
import { EMPTY_LEDGER, type Ledger, lastRows, withRows } from "../ledger/ledger.ts";
import { type Body, bodiesOf } from "./bodies.ts";
import { ASSOCIATIONS } from "./rows.ts";
import { summaryOf } from "./summary.ts";
import { type Roster, rowOfTracks, sharesOf, trackIn } from "./tracks.ts";

const MOST_TRACKS = 100_000;
/** Without `maximumNumberOfSamples`, a history keeps as many samples as have this many numbers. */
const USUAL_NUMBERS = 25_000_000;
const MOMENT = ["TimeStep", "Time"];

export interface Settings {
  readonly fieldAssociation: keyof typeof ASSOCIATIONS;
  readonly onlyReportSelectionStatistics: boolean;
  readonly maximumNumberOfSamples?: number;
}

export interface Book {
  readonly label: string;
  readonly ledger: Ledger;
  /** Without one, the ledger holds summaries. */
  readonly roster?: Roster;
}

/** One body's row of this step. */
interface Entry {
  readonly label: string;
  readonly columns: readonly DataArray[];
  readonly roster?: Roster;
}

/** A body that lies on one rank needs no collectives, however many bodies there are. */
function summaries(bodies: readonly Body[], { fieldAssociation }: Settings, context: Context): Entry[] {
  const isHere = bodies.map(({ leaves }) => Number(!leaves.every(isEmpty)));
  const holders = context.communicator.allReduce(isHere, "sum");
  const alone = { ...context, communicator: singleProcess };
  const own = bodies.flatMap(({ label, leaves }, at) => {
    const isShared = holders[at] > 1;
    const isWhole = label === "" && holders[at] === 0 && context.rank === 0;
    if (!isShared && !isHere[at] && !isWhole) return [];
    const columns = summaryOf(leaves, ASSOCIATIONS[fieldAssociation], isShared ? context : alone);
    return isShared && context.rank > 0 ? [] : { at, label, columns };
  });
  return gather(own, context)
    .flat()
    .sort((a, b) => a.at - b.at);
}

function tracks(
  bodies: readonly Body[],
  books: ReadonlyMap<string, Book>,
  { fieldAssociation }: Settings,
  context: Context,
): Entry[] {
  const own = bodies.map(({ leaves }) => sharesOf(leaves, ASSOCIATIONS[fieldAssociation], context));
  const [count] = context.communicator.allReduce(
    [own.flat().reduce((sum, share) => sum + share.count, 0)],
    "sum",
  );
  if (count > MOST_TRACKS) {
    refuse(
      `It would make a table for each of ${count} points, cells or rows, and the limit is ${MOST_TRACKS}`,
      'Pick some with ProbePoints or ExtractSelection, or turn on "onlyReportSelectionStatistics"',
    );
  }
  const all = gather(own, context);
  return bodies.flatMap(({ label }, at) => {
    const [shares, roster] = [all.flatMap((rank) => rank[at]), books.get(label)?.roster];
    return shares.length > 0 || roster ? { label, ...rowOfTracks(roster, shares, context) } : [];
  });
}

/** An input's own "Time" must not take the place of the sample's. */
function withMoment(columns: readonly DataArray[], { step, time }: Context): DataArray[] {
  const own = columns.map((column) =>
    MOMENT.includes(column.name) ? { ...column, name: `${column.name}Data` } : column,
  );
  return [dataArray("TimeStep", Float64Array.of(step)), dataArray("Time", Float64Array.of(time)), ...own];
}

/** Collective. */
export function addEntries(
  known: readonly Book[],
  input: DataObject,
  settings: Settings,
  context: Context,
): Book[] {
  const books = new Map(known.map((book) => [book.label, book]));
  const bodies = bodiesOf(input);
  const entries = settings.onlyReportSelectionStatistics
    ? summaries(bodies, settings, context)
    : tracks(bodies, books, settings, context);
  const width = entries.reduce(
    (sum, { columns }) => columns.reduce((own, { components }) => own + components, sum),
    0,
  );
  const most = settings.maximumNumberOfSamples ?? Math.ceil(USUAL_NUMBERS / width);
  for (const { label, columns, roster } of entries) {
    const ledger = withRows(
      books.get(label)?.ledger ?? EMPTY_LEDGER,
      { rows: 1, columns: withMoment(columns, context) },
      context,
    );
    if (ledger.rows > most && !settings.maximumNumberOfSamples) {
      context.warn(
        `The history is full, so it keeps only the last ${most} samples.`,
        'Set "maximumNumberOfSamples". A CSVWriter without %t in its name keeps all that it has written.',
      );
    }
    books.set(label, { label, ledger: lastRows(ledger, most), roster });
  }
  return [...books.values()];
}

function blocksOf({ label, ledger, roster }: Book, memory: Memory): Block[] {
  const columns = ledger.columns.map((column) => ({ ...column, buffers: [interleaved(column, memory)] }));
  const tableOf = (rowData: readonly DataArray[]): Table => ({
    kind: "table",
    rowData,
    fieldData: [],
    isHistory: true,
  });
  if (!roster) return [{ name: label || "stats", data: tableOf(columns) }];
  return roster.names.map((name, track, { length }) => ({
    name: label ? `${name} ${label}` : name,
    data: tableOf(
      columns.map((column) => (MOMENT.includes(column.name) ? column : trackIn(column, track, length))),
    ),
  }));
}

/** The tables share the ledgers' memory, so this takes no longer for a long history. Collective. */
export function tablesOf(books: readonly Book[], context: Context): DataObject {
  const own = books.flatMap((book) => blocksOf(book, context));
  const names = joinEverywhere(context.rank === 0 ? own.map(({ name }) => name) : [], context);
  const blocks = context.rank === 0 ? own : names.map((name) => ({ name, data: null }));
  return { kind: "multiblock", blocks, fieldData: [] };
}

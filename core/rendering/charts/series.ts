// Brings the rows of a chart's inputs to the first rank.

import { leavesOf } from "../../data/composite.ts";
import { pointCount } from "../../data/counts.ts";
import type { DataObject, Leaf } from "../../data/dataset.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import { distinctEverywhere } from "../../parallel/combine.ts";
import { gatherLeaves } from "../../parallel/gather-leaves.ts";
import type { Context } from "../../pipeline/context.ts";
import { type Column, columnNamed, columnsOf, missingColumn } from "./columns.ts";

const MOST_ROWS = 2 ** 20;
const USUAL_X = ["arc_length", "bin_extents"];
/** The columns of a history that say when and where, and not what. */
const CIRCUMSTANCES = ["TimeStep", "N", "Point Coordinates_Magnitude"];
/** Up to so many tables of a history, such as those of probes, each get series of their own. */
const MOST_TRACKS = 16;

export interface Series {
  /** Which of the chart's inputs it comes from. */
  readonly input: number;
  readonly name: string;
  /** The table of a history that it comes from, where there are several. */
  readonly track?: string;
  /** A `NaN` in either leaves a gap. */
  readonly xs: readonly number[];
  readonly ys: readonly number[];
  /** The least and greatest value at each x, where `ys` are means. */
  readonly envelope?: readonly [readonly number[], readonly number[]];
}

export interface Plotted {
  readonly xName: string;
  readonly series: readonly Series[];
}

export interface Wanted {
  readonly xArrayName?: string;
  readonly seriesVisibility?: readonly string[];
}

/** The names of all columns of each input on any rank, and of those among them that are drawn. Collective. */
export function chooseColumns(
  offered: readonly (readonly Column[])[],
  wanted: readonly string[] | undefined,
  context: Context,
): { readonly all: string[]; readonly drawn: string[] }[] {
  const here = offered.map((columns) => [...new Map(columns.map(({ name, isUsual }) => [name, isUsual]))]);
  const everywhere = distinctEverywhere([here], context);
  const choices = offered.map((_, input) => {
    const columns = new Map(everywhere.flatMap((ofRank) => ofRank[input]));
    const all = [...columns.keys()];
    const drawn =
      wanted?.flatMap((name) => columnNamed(name, all) ?? []) ?? all.filter((name) => columns.get(name));
    return { all, drawn };
  });
  const known = [...new Set(choices.flatMap(({ all }) => all))];
  const missing = wanted?.find((name) => !columnNamed(name, known));
  // Empty data may lack its arrays.
  if (missing !== undefined && known.some((name) => !name.startsWith("Points_")))
    throw missingColumn(missing, known);
  return choices;
}

function checkRows(leaves: readonly Leaf[], { communicator }: Context): void {
  const counts = leaves.map((leaf) =>
    leaf.kind === "table" ? (leaf.rowData[0]?.tuples ?? 0) : pointCount(leaf),
  );
  const [rows] = communicator.allReduce([counts.reduce((sum, count) => sum + count, 0)], "sum");
  if (rows <= MOST_ROWS) return;
  throw new CatalyzeError(`The chart would have ${rows} rows, and the limit is ${MOST_ROWS}.`, {
    remedy: 'Put PlotOverLine or Histogram before it, or set "overTime".',
  });
}

/** The column along which a history or a profile runs. */
function abscissaOf([leaf]: readonly Leaf[]): string | undefined {
  if (leaf?.kind !== "table") return undefined;
  return leaf.isHistory ? "Time" : leaf.rowData[0]?.name === "Distance" ? "Distance" : undefined;
}

/** One column against another, for each input. Blocks and pieces follow each other with a gap. Collective. */
export function seriesOf(
  inputs: readonly DataObject[],
  { xArrayName, seriesVisibility }: Wanted,
  context: Context,
): Plotted {
  checkRows(inputs.flatMap(leavesOf), context);
  const offeredBy = (leaf: Leaf): Column[] =>
    columnsOf(leaf, leaf.kind === "table" ? "ROWS" : "POINTS", context);
  const choices = chooseColumns(
    inputs.map((data) => leavesOf(data).flatMap(offeredBy)),
    seriesVisibility,
    context,
  );
  let xName = "Index";
  const series = choices.flatMap(({ all, drawn }, input) => {
    const data = inputs[input];
    const own = abscissaOf(leavesOf(data));
    const usual = USUAL_X.find((name) => all.includes(name)) ?? own;
    const x = xArrayName === undefined ? usual : columnNamed(xArrayName, all);
    if (xArrayName !== undefined && !x && drawn.length > 0) throw missingColumn(xArrayName, all);
    xName = x ?? xName;
    const hidden = [x, ...USUAL_X, ...(own === "Time" ? [own, ...CIRCUMSTANCES] : [])];
    const names = seriesVisibility ? drawn : drawn.filter((name) => !hidden.includes(name));
    const blocks = gatherLeaves(data, context, (leaf) => {
      const columns = offeredBy(leaf);
      return [x, ...names].map(
        (name) => columns.find((column) => column.name === name)?.read() ?? new Float64Array(0),
      );
    });
    function seriesIn(some: typeof blocks, name: string, at: number, track?: string): Series {
      const filled = some.filter((block) => block[at + 1].length > 0);
      const joined = (read: (block: readonly Float64Array[], row: number) => number): number[] =>
        filled.flatMap((block) => [...Array.from(block[at + 1], (_, row) => read(block, row)), Number.NaN]);
      let index = 0;
      const xs = joined((block, row) => (x ? (block[0][row] ?? Number.NaN) : index++));
      return { input, name, track, xs, ys: joined((block, row) => block[at + 1][row]) };
    }
    const tracks = own === "Time" && "blocks" in data ? data.blocks.map((block) => block.name) : [];
    const areApart = tracks.length === blocks.length && tracks.length > 1 && tracks.length <= MOST_TRACKS;
    return names.flatMap((name, at) =>
      areApart
        ? blocks.map((block, index) => seriesIn([block], name, at, tracks[index]))
        : seriesIn(blocks, name, at),
    );
  });
  return { xName, series };
}

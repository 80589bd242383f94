// Lays out a summary for a terminal, or as JSON.
import { pointDimensions } from "../../../core/data/counts.ts";
import type { ArraySummary, Range } from "../../../core/kernels/arrays/array-summary.ts";
import { counted, formatCount, formatEnds, rounded } from "../../wording/units.ts";
import type { BlockSummary, FileSummary, Summary } from "./summary.ts";

const MAX_BLOCKS_SHOWN = 20;
const MAX_RANGES_SHOWN = 9;
const HEADINGS = { POINTS: "Point arrays", CELLS: "Cell arrays", ROWS: "Columns", FIELD: "Field arrays" };

/** A name from a file must not move the cursor. */
const shown = (name: string): string => (/^$|\p{Cc}/u.test(name) ? JSON.stringify(name) : name);
const formatRange = (range: Range): string => `[${range ? formatEnds(range).join(", ") : ""}]`;

function columns(rows: readonly (readonly string[])[]): string[] {
  const widthAt = (at: number): number => rows.reduce((most, row) => Math.max(most, row[at].length), 0);
  const widths = rows[0].map((_, at) => widthAt(at));
  return rows.map((row) => `  ${row.map((cell, at) => cell.padEnd(widths[at])).join("  ")}`.trimEnd());
}

function headline({ kind, points, cells, rows }: Summary): string {
  const hasRows = kind === "table" || rows > 0;
  const geometry = hasRows && points === 0 ? [] : [counted(points, "point"), counted(cells, "cell")];
  return [kind, ...geometry, ...(hasRows ? [counted(rows, "row")] : [])].join(", ");
}

function describeSteps(steps: NonNullable<FileSummary["steps"]>): string {
  const [first, last] = [steps[0], steps[steps.length - 1]];
  const times = `time ${rounded(first.time)} to ${rounded(last.time)}`;
  return `${formatCount(steps.length)}, from ${first.step} to ${last.step} (${times}); the first is shown`;
}

function facts(summary: FileSummary): string[][] {
  const { steps, extent, spacing, cellTypes = {}, bounds } = summary;
  const types = Object.entries(cellTypes).map(([type, count]) => `${formatCount(count)} ${type}`);
  const axes = (ends: readonly number[]): string =>
    [..."xyz"].map((axis, at) => `${axis} ${formatRange([ends[2 * at], ends[2 * at + 1]])}`).join("  ");
  return Object.entries({
    Steps: steps && describeSteps(steps),
    Data: headline(summary),
    Cells: types.join(", "),
    Extent: extent && `${axes(extent)}  (${pointDimensions(extent).join(" x ")} points)`,
    Spacing: spacing?.map(rounded).join(", "),
    Bounds: bounds && axes(bounds),
  }).flatMap(([label, text]) => (text ? [[label, text]] : []));
}

function arrayRow(array: ArraySummary, { points, cells, rows }: Summary): string[] {
  const { name, association, type, components, tuples, active, ranges, nans } = array;
  const expected = { POINTS: points, CELLS: cells, ROWS: rows, FIELD: tuples }[association];
  const notes = [
    association === "FIELD" && counted(tuples, "tuple"),
    nans > 0 && `${formatCount(nans)} NaN`,
    tuples < expected && "not in every block",
    active.length > 0 && `active ${active.join(", ")}`,
  ].filter(Boolean);
  const details = [
    ...ranges.slice(0, MAX_RANGES_SHOWN).map(formatRange),
    ranges.length > MAX_RANGES_SHOWN && "...",
    notes.length > 0 && `(${notes.join("; ")})`,
  ];
  return [shown(name), components > 1 ? `${type} x ${components}` : type, details.filter(Boolean).join(" ")];
}

function blockTree(blocks: readonly BlockSummary[], indent = "  "): string[] {
  const hidden = blocks.length - MAX_BLOCKS_SHOWN;
  const lines = blocks.slice(0, MAX_BLOCKS_SHOWN).flatMap(({ name, level, data }, index) => {
    const [branch, below] = index === blocks.length - 1 ? ["└─", "   "] : ["├─", "│  "];
    const label = (name ? shown(name) : index) + (level === undefined ? "" : ` (level ${level})`);
    const line = `${indent}${branch} ${label}: ${data ? headline(data) : "empty"}`;
    return [line, ...blockTree(data?.blocks ?? [], indent + below)];
  });
  return hidden > 0 ? [...lines, `${indent}└─ and ${formatCount(hidden)} more; --json lists all`] : lines;
}

export function formatSummary(summary: FileSummary): string {
  const sections = [[summary.file, ...columns(facts(summary))]];
  for (const [association, heading] of Object.entries(HEADINGS)) {
    const arrays = summary.arrays.filter((array) => array.association === association);
    if (arrays.length > 0)
      sections.push([heading, ...columns(arrays.map((array) => arrayRow(array, summary)))]);
  }
  if (summary.blocks?.length) sections.push(["Blocks", ...blockTree(summary.blocks)]);
  return sections.map((lines) => lines.join("\n")).join("\n\n");
}

/** JSON has no infinity, so that is written as the text "Infinity" or "-Infinity". */
export function formatJson(summary: FileSummary): string {
  const spell = (_: string, value: unknown): unknown =>
    typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
  return JSON.stringify(summary, spell, 2);
}

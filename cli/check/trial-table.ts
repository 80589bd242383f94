import type { PipelineNode } from "../../core/pipeline/declaration.ts";
import { formatBytes, formatCount } from "../report/units.ts";
import type { Footprint } from "./footprint.ts";
import type { Trial } from "./trial.ts";

const HEADINGS = ["Node", "Type", "Output", "Time", "Points", "Cells", "Own", "Shared"];
/** The columns from here on hold numbers. */
const FIRST_NUMBER = 3;

function describeOutput({ kinds, rows }: Footprint): string {
  return (
    kinds.map((kind) => (kind === "table" ? `table, ${formatCount(rows)} rows` : kind)).join(", ") ||
    "nothing"
  );
}

function sizesOf({ points, cells, ownBytes, sharedBytes }: Footprint): string[] {
  return [formatCount(points), formatCount(cells), formatBytes(ownBytes), formatBytes(sharedBytes)];
}

function rowOf(
  { id, declaration }: PipelineNode,
  { footprints, milliseconds, bytesWritten }: Trial,
): string[] {
  const taken = milliseconds.get(id);
  if (taken === undefined) return [id, declaration.name, "not run"];
  const footprint = footprints.get(id);
  const output = footprint ? describeOutput(footprint) : `${formatBytes(bytesWritten.get(id) ?? 0)} of files`;
  return [id, declaration.name, output, `${taken.toFixed(1)} ms`, ...(footprint ? sizesOf(footprint) : [])];
}

/** A line for each input and each node. */
export function formatTrial(
  inputs: ReadonlyMap<string, Footprint>,
  nodes: readonly PipelineNode[],
  trial: Trial,
): string {
  const rows = [
    HEADINGS,
    ...Array.from(inputs, ([name, footprint]) => [
      name,
      "",
      describeOutput(footprint),
      "",
      ...sizesOf(footprint),
    ]),
    ...nodes.map((node) => rowOf(node, trial)),
  ];
  const widths = HEADINGS.map((_, at) => Math.max(...rows.map((row) => row[at]?.length ?? 0)));
  const pad = (cell: string, at: number): string =>
    at < FIRST_NUMBER ? cell.padEnd(widths[at]) : cell.padStart(widths[at]);
  return rows.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}

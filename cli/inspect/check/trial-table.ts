import type { PipelineNode } from "../../../core/pipeline/declaration.ts";
import { formatBytes, formatCount } from "../../wording/units.ts";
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

function sizesOf({ kinds, points, cells, ownBytes, sharedBytes }: Footprint): string[] {
  const hasGeometry = kinds.some((kind) => kind !== "table");
  const counts = [points, cells].map((count) => (hasGeometry ? formatCount(count) : ""));
  return [...counts, formatBytes(ownBytes), formatBytes(sharedBytes)];
}

function rowOf(
  { id, declaration }: PipelineNode,
  { footprints, milliseconds, bytesWritten }: Trial,
): string[] {
  const taken = milliseconds.get(id);
  if (taken === undefined) return [id, declaration.name, "not run"];
  const row = (output: string): string[] => [id, declaration.name, output, `${taken.toFixed(1)} ms`];
  const footprint = footprints.get(id);
  if (!footprint) return row(`${formatBytes(bytesWritten.get(id) ?? 0)} of files`);
  const { produces } = declaration;
  const isPicture = produces === "representation" || produces === "view";
  return [...row(isPicture ? produces : describeOutput(footprint)), ...sizesOf(footprint)];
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

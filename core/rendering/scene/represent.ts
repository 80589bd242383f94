// Turns data into what a Show gives a view.

import { findArray } from "../../data/attributes.ts";
import { leavesOf } from "../../data/composite.ts";
import type { DataObject, Dataset, Table } from "../../data/dataset.ts";
import { isEmpty } from "../../data/empty.ts";
import type { ArrayReference } from "../../data/select.ts";
import { interleaved } from "../../data/values.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import { blockOutlines } from "../../kernels/shapes/block-boxes.ts";
import { joinEverywhere } from "../../parallel/combine.ts";
import { globalBounds } from "../../parallel/statistics.ts";
import type { Context } from "../../pipeline/context.ts";
import { joinSpreads, NO_SPREAD } from "../color/scale.ts";
import { CARRIER } from "../nodes/connections.ts";
import { type Measured, withField, withoutField, withUsualField } from "./field.ts";
import { facingOf, meshOf } from "./mesh.ts";
import type { Coloring, Representation } from "./representation.ts";
import type { Style } from "./style.ts";
import type { VolumePreparer } from "./volume-preparer.ts";

function textOf(table: Table, context: Context): string {
  const column = findArray(table.rowData, "Text");
  if (column?.type !== "String" && !isEmpty(table)) {
    throw new CatalyzeError("It cannot draw a table, but for the text of Text or AnnotateTime.", {
      remedy: "Give the table to a LineChartView or a BarChartView.",
    });
  }
  const rows = column ? (interleaved(column, context) as readonly string[]) : [];
  return joinEverywhere(rows, context).join("\n");
}

/** The data with the array that colours it, and what its legend must say. */
function colored(input: DataObject, style: Style, context: Context): [DataObject, Coloring?] {
  const past = context.state((): { spread: Coloring["spread"]; usual?: ArrayReference } => ({
    spread: NO_SPREAD,
  }));
  function choose(): Measured {
    if (style.colorBy) return withField(input, style.colorBy, style.component, context);
    const usual = style.color ? undefined : withUsualField(input, past.usual, context);
    if (!usual) return withoutField(input);
    if (usual.reference.name !== past.usual?.name) past.spread = NO_SPREAD;
    past.usual = usual.reference;
    return usual;
  }
  const { data, title = style.colorBy?.name, spread: current, reference = style.colorBy } = choose();
  if (title === undefined) return [data];
  past.spread = style.colorRangeMode === "Grow" ? joinSpreads(past.spread, current) : current;
  return [data, { title: style.legendTitle ?? title, reference, current, spread: past.spread }];
}

export function represent(input: DataObject, style: Style, context: Context): Representation {
  const shown = { ...CARRIER, style, bounds: globalBounds(input, context), meshes: [] };
  if (input.kind === "table") return { ...shown, text: textOf(input, context) };
  if (leavesOf(input).some(({ kind }) => kind === "table")) {
    throw new CatalyzeError("One of its blocks is a table.", {
      remedy: "Pick the others with ExtractBlock.",
    });
  }
  if (style.representation === "Outline")
    return { ...shown, meshes: [meshOf(blockOutlines(input, context), style, context)] };

  const [data, coloring] = colored(input, style, context);
  if (style.representation === "Volume") {
    const volumes = context.feature<VolumePreparer>("VolumeRendering", "A volume");
    if (!coloring && shown.bounds[0] <= shown.bounds[1])
      context.warn("The volume is clear, since no array of its data varies.", 'Name one in "colorBy".');
    return { ...shown, coloring, volume: coloring && volumes.prepare(data, style, context) };
  }
  const meshes = leavesOf(data).map((leaf) => meshOf(leaf as Dataset, style, context));
  return { ...shown, coloring, meshes, facing: facingOf(meshes, context) };
}

// Runs a Show on each layer's extract, with the code that a Screenshot's Shows run.
import { dataArray } from "../../../../core/data/array.ts";
import type { DataObject } from "../../../../core/data/dataset.ts";
import { EMPTY_POLYDATA } from "../../../../core/data/empty.ts";
import { quote } from "../../../../core/diagnostics/problem.ts";
import type { Extract, Figures, Problem } from "../../../../core/live/protocol.ts";
import type { Context } from "../../../../core/pipeline/context.ts";
import { joinSpreads, NO_SPREAD, type Spread, spreadOf } from "../../../../core/rendering/color/scale.ts";
import { CARRIER } from "../../../../core/rendering/nodes/connections.ts";
import { represent } from "../../../../core/rendering/scene/represent.ts";
import type { Coloring, Representation } from "../../../../core/rendering/scene/representation.ts";
import { cornersOf, holdsAnything } from "../../../../core/rendering/scene/space.ts";
import type { Style } from "../../../../core/rendering/scene/style.ts";
import { leavesIn, nameOf } from "../content/kinds.ts";
import { pageContext } from "../content/page-context.ts";
import type { Layer } from "../content/props.ts";
import { problemOf, styleOf } from "../content/settings.ts";
import { arrayIn } from "./colorings.ts";

const GREY = "#aaaaaa";

export interface Shown {
  readonly layer: Layer;
  /** With defaults in the place of settings that are not valid. */
  readonly style: Style;
  readonly representation?: Representation;
  /** Why it is not drawn, or not as its settings say. */
  readonly remark?: Problem;
  /** What it was made from, but for the extract. */
  readonly settingsKey: string;
  /** While this stays the same, so do the choice of an array and the growth of its range. */
  readonly coloringKey: string;
  readonly context: Context;
}

function dataOf({ content, figures }: Extract, { representation }: Style): DataObject {
  if (content?.type === "table") return content.table;
  // The surfaces of one dataset are those of its ranks, and it has one outline around them all.
  if (representation === "Outline" && figures?.bounds && !/multiblock|amr/.test(figures.kind))
    return {
      ...EMPTY_POLYDATA,
      points: dataArray("", Float64Array.from(cornersOf(figures.bounds).flat()), 3),
    };
  return { ...CARRIER, blocks: leavesIn(content).map((data) => ({ data })) };
}

/** A Show's range also holds the values inside a solid, which only its figures tell of. */
function wholeSpread({ reference, current }: Coloring, { component }: Style, figures?: Figures): Spread {
  const range = arrayIn(figures, reference)?.ranges.at(component ?? -1);
  return range ? joinSpreads(current, spreadOf(range)) : current;
}

function draw(extract: Extract, style: Style, context: Context, past = NO_SPREAD): Representation {
  const made = represent(dataOf(extract, style), style, context);
  if (!made.coloring) return made;
  const current = wholeSpread(made.coloring, style, extract.figures);
  const spread = style.colorRangeMode === "Grow" ? joinSpreads(past, current) : current;
  return { ...made, coloring: { ...made.coloring, current, spread } };
}

function remarkOn(layer: Layer, style: Style, { bounds, text }: Representation): Problem | undefined {
  const name = quote(nameOf(layer));
  if (!holdsAnything(bounds) && !text) return { reason: `${name} is empty.` };
  if (layer.extract?.figures?.cells === 0 && !text && !/Points|Outline/.test(style.representation))
    return { reason: `${name} has points, but no cells.`, remedy: 'Show it as "Points".' };
  if (style.representation !== "Volume") return undefined;
  return { reason: `${name} is drawn as a surface here.`, remedy: "Its view shows the volume." };
}

function about(layer: Layer, { reason, remedy }: Problem): Problem {
  const name = quote(nameOf(layer));
  return { reason: reason.startsWith(name) ? reason : `${name}: ${reason}`, remedy };
}

function readStyle(layer: Layer): { style: Style; remark?: Problem } {
  try {
    return { style: styleOf(layer.settings) };
  } catch (error) {
    return { style: styleOf({}), remark: about(layer, problemOf(error)) };
  }
}

function showLayer(layer: Layer, before: Shown | undefined): Shown {
  const { extract } = layer;
  const settingsKey = JSON.stringify([layer.label, layer.settings]);
  if (before && before.layer.extract === extract && before.settingsKey === settingsKey) return before;

  const { style, remark } = readStyle(layer);
  const coloringKey = JSON.stringify([extract?.revision, style.colorBy, style.component, !style.color]);
  const kept = before?.coloringKey === coloringKey ? before : undefined;
  const shown = { layer, style, settingsKey, coloringKey, context: kept?.context ?? pageContext() };
  if (extract?.problem) return { ...shown, remark: about(layer, extract.problem) };
  if (!extract?.content) return { ...shown, remark: { reason: `Waiting for ${quote(nameOf(layer))}…` } };

  const drawn: Style = style.representation === "Volume" ? { ...style, representation: "Surface" } : style;
  try {
    const representation = draw(extract, drawn, shown.context, kept?.representation?.coloring?.spread);
    return { ...shown, representation, remark: remark ?? remarkOn(layer, style, representation) };
  } catch (error) {
    // Only its colours can fail, as when an edit takes its array away. Its shape is still of use.
    const plain = styleOf({ representation: drawn.representation, opacity: drawn.opacity, color: GREY });
    const failure = about(layer, problemOf(error));
    return { ...shown, representation: draw(extract, plain, pageContext()), remark: failure };
  }
}

/** Works only on the layers that changed since `before`, and gives that very list back if none did. */
export function showLayers(layers: readonly Layer[], before: readonly Shown[]): readonly Shown[] {
  const known = new Map(before.map((shown) => [shown.layer.id, shown]));
  const all = layers.map((layer) => showLayer(layer, known.get(layer.id)));
  return all.length === before.length && all.every((shown, at) => shown === before[at]) ? before : all;
}

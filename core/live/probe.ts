// Makes the extract of one watched node.
import type { DataObject } from "../data/dataset.ts";
import { quote } from "../diagnostics/problem.ts";
import type { Context } from "../pipeline/context.ts";
import { type PipelineNode, type Upstream, upstreamOf } from "../pipeline/declaration.ts";
import { defineWriter } from "../pipeline/define.ts";
import { demandOf } from "../pipeline/demand.ts";
import { notInRuntime } from "../pipeline/feature.ts";
import type { Fields } from "../pipeline/property.ts";
import { type Allowance, contentOf, type Findings } from "./content.ts";
import { figuresOf } from "./figures.ts";
import type { Host } from "./host.ts";

/** One making of an extract. The arrays of the findings last only until `deliver` returns. */
export interface Turn {
  readonly allowance: Allowance;
  deliver(findings: Findings): void;
}

type Examine = (data: DataObject, allowance: Allowance, context: Context) => Findings;

function examineData(withContent: boolean): Examine {
  return (data, allowance, context) => ({
    figures: figuresOf(data, context),
    ...(withContent && contentOf(data, allowance, context)),
  });
}

function examineView({ declaration, properties }: PipelineNode): Examine {
  return (view, allowance, context) => {
    const picture = declaration.preview?.(view, properties, context);
    return allowance.spend(
      picture?.bytes.length ?? 0,
      context,
      () => picture && { type: "picture", ...picture },
    );
  };
}

/** A view that no writer reads is shown as a Screenshot with no settings would write it. */
function screenshotOf(view: PipelineNode, { algorithms }: Host): PipelineNode {
  const screenshot = algorithms.get("Screenshot");
  if (!screenshot) throw notInRuntime("Screenshot", "A view's picture needs ");
  return screenshot.create(view, { fileName: "view" });
}

/** What to read for a watch and what to make of it, or nothing if there is nothing to show. */
function planOf(watched: Upstream, withContent: boolean, host: Host): [Upstream, Examine] | undefined {
  if (typeof watched === "string") return [watched, examineData(withContent)];
  const { role, produces, preview } = watched.declaration;
  const [input] = upstreamOf(watched);
  if (produces === "view")
    return withContent ? [watched, examineView(screenshotOf(watched, host))] : undefined;
  if (preview) return withContent ? [input, examineView(watched)] : undefined;
  if (role !== "writer" && produces !== "representation") return [watched, examineData(withContent)];
  return input === undefined ? undefined : [input, examineData(withContent)];
}

/** To the executive it is one more writer, so it shares the work of other probes and its memory is pooled. */
export class Probe {
  /** Absent if the watch needs nothing to run. */
  readonly writer?: PipelineNode;
  readonly demand: ReadonlyMap<string, Fields> = new Map();
  /** Set before the writer runs. */
  turn?: Turn;

  constructor(watched: Upstream, withContent: boolean, host: Host) {
    const plan = planOf(watched, withContent, host);
    if (!plan) return;
    const [source, examine] = plan;
    const { declaration } = defineWriter({
      name: `The extract of ${quote(typeof watched === "string" ? watched : watched.id)}`,
      properties: {},
      execute: (data, _, context) => this.turn?.deliver(examine(data, this.turn.allowance, context)),
    });
    this.writer = { declaration, id: declaration.name, inputs: { input: [source] }, properties: {} };
    this.demand = demandOf({ writer: this.writer });
  }
}

// Runs one node on data that is at hand.

import { leavesOf } from "../data/composite.ts";
import type { DataObject } from "../data/dataset.ts";
import { CatalyzeError, quote, quoteAll, refuse } from "../diagnostics/problem.ts";
import { onlyFor } from "../narrowing/guard.ts";
import type { Communicator } from "../parallel/communicator.ts";
import { together } from "../parallel/together.ts";
import type { Context, Run } from "./context.ts";
import type { PipelineNode, Port } from "./declaration.ts";
import type { HighOrderCellsFeature } from "./divisions.ts";
import type { FeatureLookup } from "./feature.ts";
import type { GeometryCache } from "./geometry-cache.ts";
import { type GhostCellsFeature, ghostLayersOf, meetsPieces } from "./ghost-layers.ts";
import { mapMembers } from "./members.ts";
import type { Monitor } from "./monitor.ts";
import type { Pool } from "./pool.ts";

export interface Result {
  readonly data: DataObject;
  /** It stays as it is from step to step, and so does whatever comes from it alone. */
  readonly lasting: boolean;
}

/** What lasts for a whole run. */
export interface Runtime extends Run {
  readonly outputDirectory: string;
  readonly feature: FeatureLookup;
  /** The names of its algorithms and features. */
  readonly available: readonly string[];
  readonly pool: Pool;
  readonly geometry: GeometryCache;
  readonly states: WeakMap<PipelineNode, unknown>;
  /** The lasting result of each node, with the results that it was made from. */
  readonly lastingResults: WeakMap<
    PipelineNode,
    { readonly from: readonly Result[]; readonly result: Result }
  >;
  onTiming?(id: string, milliseconds: number): void;
  monitor?: Monitor;
  /** The pipelines that have been added, with the writers that each is known to have. */
  readonly pipelines: Set<{ readonly writers?: readonly PipelineNode[] }>;
  /** Set by the feature Checkpoints. `folderOf` tells where a node writes, if that is not the output folder. */
  chronicle?: { folderOf(node: PipelineNode): string | undefined };
}

export interface Moment {
  readonly step: number;
  readonly time: number;
}

export function describeNode(node: PipelineNode): string {
  const { id, declaration } = node;
  return id === declaration.name ? id : `${quote(id)} (${declaration.name})`;
}

function checkKinds({ accepts }: Port, data: DataObject): void {
  const refused = accepts && leavesOf(data).find((leaf) => !accepts.includes(leaf.kind));
  if (!refused) return;
  const wantsSurface = refused.kind !== "table" && accepts.includes("polydata");
  refuse(
    `It takes ${quoteAll(accepts)} data, but its input is ${quote(refused.kind)}`,
    wantsSurface ? "Put ExtractSurface before it" : "Give it another input",
  );
}

function contextFor(
  node: PipelineNode,
  { step, time }: Moment,
  runtime: Runtime,
  communicator: Communicator,
): Context {
  const { outputDirectory, geometry, states, chronicle } = runtime;
  const { memory } = runtime.pool;
  return {
    ...memory,
    step,
    time,
    rank: communicator.rank,
    size: communicator.size,
    communicator,
    outputDirectory: chronicle?.folderOf(node) ?? outputDirectory,
    feature: runtime.feature,
    run: runtime,
    node,
    derive: (data, key, build) => geometry.derive(node, data, key, build, memory),
    warn: (reason, remedy) =>
      runtime.warn(new CatalyzeError(`${describeNode(node)}: ${reason}`, { place: node.place, remedy })),
    state<T>(create: () => T): T {
      if (!states.has(node)) states.set(node, create());
      return states.get(node) as T;
    },
  };
}

/** Unless several ranks cannot do without the feature, its lack only means that each piece is taken by itself. */
function ghostCellsFor(node: PipelineNode, runtime: Runtime): GhostCellsFeature | undefined {
  try {
    return runtime.feature("GhostCells", `To join the pieces of its input, ${describeNode(node)}`);
  } catch (error) {
    if (ghostLayersOf(node, runtime.communicator.size) !== undefined) throw error;
    runtime.warn(error as CatalyzeError);
  }
}

/** Without `inputs` it rewinds a writer. Collective: every rank returns, or every rank throws. */
export function executeNode(
  node: PipelineNode,
  inputs: Readonly<Record<string, readonly DataObject[]>> | undefined,
  moment: Moment,
  runtime: Runtime,
): DataObject | undefined {
  const { declaration, properties } = node;
  return together(runtime.communicator, (communicator) => {
    let context = contextFor(node, moment, runtime, communicator);
    if (!inputs) return void declaration.rewind?.(properties, context);
    const received = mapMembers(declaration.ports, (port, name): unknown => {
      for (const data of inputs[name]) checkKinds(port, data);
      return port.multiple ? inputs[name] : inputs[name][0];
    });
    const level = properties.nonlinearSubdivisionLevel as number;
    if (level >= 0 && runtime.available.includes("HighOrderCells")) {
      onlyFor({ feature: "HighOrderCells" });
      const highOrder = runtime.feature<HighOrderCellsFeature>("HighOrderCells", "It");
      context = { ...context, divisions: highOrder.divisionsFor(inputs.input[0], level, context) };
    }
    function execute(input: DataObject | undefined, context: Context): DataObject | undefined {
      if (declaration.scope === "leaf")
        return declaration.onLeaves(declaration, input as DataObject, properties, context, runtime);
      const output = declaration.execute({ ...received, input }, properties, context);
      const firstInput = Array.isArray(input) ? input[0] : input;
      runtime.geometry.inherit(firstInput, output);
      return output;
    }
    const input = received.input as DataObject;
    const ghostCells = meetsPieces(node, input, communicator.size) && ghostCellsFor(node, runtime);
    return ghostCells ? ghostCells.around(node, input, context, execute) : execute(input, context);
  });
}

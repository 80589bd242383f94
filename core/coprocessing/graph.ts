import { type CatalyzeError, inContext } from "../diagnostics/problem.ts";
import { isWriter, type PipelineNode } from "../pipeline/declaration.ts";
import { inputsFirst } from "../pipeline/demand.ts";
import { describeNode, type Runtime } from "../pipeline/execute.ts";
import { ghostLayersOf } from "../pipeline/ghost-layers.ts";
import type { Turns } from "../pipeline/scheduled.ts";
import { scheduleOf, Timetable } from "../pipeline/timetable.ts";
import { chronicleOf } from "./checkpoint-types.ts";
import type { Pipeline } from "./pipeline.ts";

export function checkFeatures(node: PipelineNode, { communicator, feature }: Runtime): void {
  const needs: Record<string, boolean> = {
    ...node.declaration.needs?.(node.properties, communicator.size),
    Costs: isWriter(node) && scheduleOf(node).optional,
    GhostCells: ghostLayersOf(node, communicator.size) !== undefined,
  };
  try {
    for (const name in needs) if (needs[name]) feature(name, describeNode(node));
  } catch (error) {
    throw inContext(error, "", { place: node.place });
  }
}

/** The pipeline of some writers and accumulators. */
export function graphPipeline(
  roots: readonly PipelineNode[],
  runtime: Runtime,
  timetableOf = (node: PipelineNode): Timetable => new Timetable(node),
): Pipeline {
  for (const node of inputsFirst(roots)) if (typeof node !== "string") checkFeatures(node, runtime);
  return (
    chronicleOf(runtime)?.graph(roots, runtime, timetableOf) ??
    scheduledPipeline(roots.filter(isWriter), runtime, timetableOf)
  );
}

/** Runs each of these nodes when it is due, with all that it needs. */
export function scheduledPipeline(
  writers: readonly PipelineNode[],
  runtime: Runtime,
  timetableOf: (node: PipelineNode) => Turns,
): Pipeline {
  const nothing = (): CatalyzeError[] => [];
  const idle = {
    writers,
    request: () => false,
    rewind: nothing,
    run: nothing,
    checkInputs: nothing,
    finalize: nothing,
  };
  return { ...idle, ...writers[0]?.declaration.schedule(writers, runtime, timetableOf) };
}

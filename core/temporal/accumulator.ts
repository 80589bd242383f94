// Declares a filter that sees every step, and not only those on which a writer is due.
import type { DataObject } from "../data/dataset.ts";
import type { Context } from "../pipeline/context.ts";
import type { Declaration, MemoryClass, Ports, Traits } from "../pipeline/declaration.ts";
import {
  type Algorithm,
  defineGlobalFilter,
  type OnPorts,
  type Settings,
  type Sources,
} from "../pipeline/define.ts";
import { executeNode } from "../pipeline/execute.ts";
import type { Properties, ValuesOf } from "../pipeline/property.ts";
import { boolean } from "../pipeline/property-types.ts";
import { checkSchedule, TIMING } from "../pipeline/schedule.ts";
import { Checkpoints, type Chronicle } from "./chronicle.ts";

/** The properties that every accumulator has. It takes a sample when its schedule allows, and is never forced to. */
export const SAMPLING = {
  ...TIMING,
  /** At `finalize`, runs the writers that read it once more, so that they hold all samples. */
  writeAtEnd: boolean(false),
};

/**
 * `State` is plain data: objects, lists, numbers, texts, typed arrays and datasets. Its arrays last, since those of the
 * context or of the input are copied as `sample` returns. All four functions run once on every rank.
 */
export interface AccumulatorDefinition<P extends Properties, In extends Ports, State>
  extends Traits<ValuesOf<P>> {
  readonly memory: MemoryClass;
  /** By default one port, "input", that takes any data. */
  readonly ports?: In;
  readonly properties: P;
  /** Adds one step. It may change `remembered` in place, once it has checked all that can fail. */
  sample(
    input: OnPorts<In, DataObject>,
    remembered: State | undefined,
    properties: ValuesOf<P>,
    context: Context,
  ): State;
  /** The output so far. */
  result(remembered: State, properties: ValuesOf<P>, context: Context): DataObject;
  /**
   * Fits what a checkpoint holds to the input of a restarted run, or throws. Each old rank's state comes to exactly
   * one new rank. Without this, a restart needs the same ranks with the same pieces.
   */
  resume?(
    parts: readonly State[],
    input: OnPorts<In, DataObject>,
    properties: ValuesOf<P>,
    context: Context,
  ): State;
  /** Its last call, when its pipeline ends. */
  finalize?(remembered: State, properties: ValuesOf<P>, context: Context): void;
}

/** A filter that samples its input on a schedule of its own, and whose memory a checkpoint saves. */
export function defineAccumulator<P extends Properties, State, const In extends Ports = { input: object }>(
  definition: AccumulatorDefinition<P, In, State>,
): Algorithm<[input: Sources<In>, ...Settings<P & typeof SAMPLING>]> {
  const algorithm = defineGlobalFilter<P & typeof SAMPLING, In>({
    ...definition,
    timeDependent: true,
    properties: { ...definition.properties, ...SAMPLING },
    validate(values, inputs) {
      checkSchedule(values as ValuesOf<typeof TIMING>);
      definition.validate?.(values, inputs);
    },
    // Only the editor comes here, whose stand-in for a simulation stays on one step.
    execute(input, values, context) {
      context.feature("Checkpoints", "It");
      context.warn("This preview holds one step, where a run will have all its samples.");
      return definition.result(definition.sample(input, undefined, values, context), values, context);
    },
  });
  const run: Declaration["run"] = (node, inputs, moment, runtime) =>
    runtime.chronicle
      ? (runtime.chronicle as Chronicle).recall(node, moment, runtime)
      : executeNode(node, inputs, moment, runtime);
  Object.assign(algorithm.declaration, { accumulates: true, brings: [Checkpoints], run });
  return algorithm;
}

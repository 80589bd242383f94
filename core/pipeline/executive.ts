// Decides what runs in a step, and for how long each result is kept.

import type { DataObject } from "../data/dataset.ts";
import { CatalyzeError, inContext, isCatalyzeError, quote, quoteAll } from "../diagnostics/problem.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import { onlyFor } from "../narrowing/guard.ts";
import type { Ranks } from "../parallel/statistics.ts";
import { together } from "../parallel/together.ts";
import { type Output, sourcesOf } from "./condition.ts";
import { type PipelineNode, type Upstream, upstreamOf } from "./declaration.ts";
import { inputsFirst } from "./demand.ts";
import { describeNode, type Moment, type Result, type Runtime } from "./execute.ts";
import { mapMembers } from "./members.ts";
import { ownLine } from "./own-line.ts";

/** The simulation's inputs in one step. One that is an error fails the nodes that read it. */
export type StepInputs = ReadonlyMap<string, Result | CatalyzeError>;

export function unknownInput(name: string, known: readonly string[]): CatalyzeError {
  return new CatalyzeError(`${quote(name)} is neither a node nor an input of the simulation.`, {
    remedy:
      known.length > 0
        ? `${didYouMean(name, known)}The choices are ${quoteAll(known)}.`
        : "The simulation has no inputs. Add one with addInput.",
    missingInput: name,
  });
}

/** Blames a node for an error, unless a node upstream already has the blame. */
function blame(node: PipelineNode, step: number, error: unknown): CatalyzeError {
  if (isCatalyzeError(error) && error.details.failure) return error;
  const line = typeof CATALYZE_OWN_FILES === "string" ? ownLine(error) : "";
  return inContext(error, `${describeNode(node)} failed at step ${step}${line}: `, {
    place: node.place,
    failure: true,
  });
}

/**
 * One step of one pipeline. Each node runs at most once, and only when something reads it.
 * Every reader is announced before anything runs, so a result can be released right after its last one.
 */
export class Executive {
  readonly #runtime: Runtime;
  readonly #moment: Moment;
  readonly #inputs: StepInputs;
  readonly #readers = new Map<PipelineNode, number>();
  readonly #outcomes = new Map<PipelineNode, Result | CatalyzeError>();

  constructor(runtime: Runtime, moment: Moment, inputs: StepInputs) {
    this.#runtime = runtime;
    this.#moment = moment;
    this.#inputs = inputs;
  }

  /** Runs each writer that is forced, or whose condition holds. One that fails does not stop the others. */
  write(outputs: readonly Output[]): CatalyzeError[] {
    this.#announce(outputs.flatMap(sourcesOf));
    const failures: CatalyzeError[] = [];
    for (const output of outputs) {
      try {
        if (!this.#holds(output)) continue;
        this.#read(output.writer);
        output.condition?.noteOutput();
      } catch (error) {
        failures.push(blame(output.writer, this.#moment.step, error));
      } finally {
        this.#dismiss(sourcesOf(output));
      }
    }
    return failures;
  }

  /** Has each writer drop what it holds of this step and of later ones. */
  rewind(writers: readonly PipelineNode[]): CatalyzeError[] {
    return writers.flatMap((writer) => {
      try {
        this.#runtime.pool.scope(() =>
          writer.declaration.run(writer, undefined, this.#moment, this.#runtime),
        );
        return [];
      } catch (error) {
        return blame(writer, this.#moment.step, error);
      }
    });
  }

  /** Runs a node for a script. Its result stays until `close`, since the script may ask for more. */
  evaluate(source: Upstream): DataObject {
    onlyFor({ feature: "Scripts" });
    for (const node of inputsFirst([source])) if (typeof node !== "string") this.#readers.set(node, Infinity);
    return this.#read(source).data;
  }

  /** Releases what a script asked for. */
  close(): void {
    onlyFor({ feature: "Scripts" });
    for (const outcome of this.#outcomes.values())
      if (!isCatalyzeError(outcome)) this.#runtime.pool.drop(outcome);
    this.#outcomes.clear();
  }

  /** Runs a collective kernel that returns no array. */
  measure<T>(work: (ranks: Ranks) => T): T {
    onlyFor({ feature: ["Scripts", "Conditions"] });
    const { pool, communicator: ranks } = this.#runtime;
    return pool.scope(() => together(ranks, (communicator) => work({ ...pool.memory, communicator })));
  }

  #announce(sources: readonly Upstream[]): void {
    for (const node of sources) {
      if (typeof node === "string") continue;
      const readers = this.#readers.get(node) ?? 0;
      this.#readers.set(node, readers + 1);
      if (readers === 0) this.#announce(upstreamOf(node));
    }
  }

  /** A reader is done. A node that never ran will no longer read its own inputs either. */
  #dismiss(sources: readonly Upstream[]): void {
    for (const node of sources) {
      if (typeof node === "string") continue;
      const readers = (this.#readers.get(node) ?? 0) - 1;
      this.#readers.set(node, readers);
      if (readers > 0) continue;
      const outcome = this.#outcomes.get(node);
      this.#outcomes.delete(node);
      if (!outcome) this.#dismiss(upstreamOf(node));
      else if (!isCatalyzeError(outcome)) this.#runtime.pool.drop(outcome);
    }
  }

  #read(source: Upstream): Result {
    if (typeof source !== "string" && !this.#outcomes.has(source)) {
      try {
        this.#outcomes.set(source, this.#run(source));
      } catch (error) {
        this.#outcomes.set(source, blame(source, this.#moment.step, error));
      }
      this.#dismiss(upstreamOf(source));
    }
    const outcome = typeof source === "string" ? this.#inputs.get(source) : this.#outcomes.get(source);
    if (!outcome) throw unknownInput(source as string, [...this.#inputs.keys()]);
    if (isCatalyzeError(outcome)) throw outcome;
    return outcome;
  }

  #run(node: PipelineNode): Result {
    const { pool, geometry, lastingResults, chronicle } = this.#runtime;
    const { role, timeDependent, accumulates } = node.declaration;
    const ports = accumulates && chronicle ? {} : node.inputs;
    const from = Object.values(ports)
      .flat()
      .map((source) => this.#read(source));
    const known = lastingResults.get(node);
    if (known?.from.every((result, at) => result === from[at])) return known.result;

    const lasting = role !== "writer" && !timeDependent && from.every((result) => result.lasting);
    const inputs = mapMembers(ports, (sources) => sources.map((source) => this.#read(source).data));
    const data = this.#timed(node, () =>
      pool.scope(() => node.declaration.run(node, inputs, this.#moment, this.#runtime)),
    );
    const result = { data: data as DataObject, lasting };
    pool.hold(result);
    if (!lasting) {
      lastingResults.delete(node);
      return result;
    }
    const kept = pool.surrender(result);
    pool.drop(result);
    geometry.adopt(kept.data, new Map());
    lastingResults.set(node, { from, result: kept });
    return kept;
  }

  #holds({ writer, condition, forced = false }: Output): boolean {
    if (!condition) return true;
    onlyFor({ feature: "Conditions" });
    if (forced && !condition.seesForcedSteps) return true;
    const data = condition.observed.map((source) => this.#read(source).data);
    const { step, time } = this.#moment;
    return this.#timed(writer, () =>
      this.measure((ranks) => condition.holds(data, { step, time, forced }, ranks)),
    );
  }

  #timed<T>(node: PipelineNode, work: () => T): T {
    const start = process.hrtime.bigint();
    try {
      return this.#runtime.monitor ? this.#runtime.monitor.attend(node, work) : work();
    } finally {
      this.#runtime.onTiming?.(node.id, Number(process.hrtime.bigint() - start) / 1e6);
    }
  }
}

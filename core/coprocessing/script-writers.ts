// The writers of a script, which are known only once it runs them.
import { type CatalyzeError, inContext } from "../diagnostics/problem.ts";
import { isWriter, type PipelineNode } from "../pipeline/declaration.ts";
import type { Runtime } from "../pipeline/execute.ts";
import { Executive } from "../pipeline/executive.ts";
import type { DataDescription } from "./description.ts";
import { checkOutputs } from "./pipeline.ts";

/** A script that gives each step's file a name of its own must not fill the memory. */
const MOST_KNOWN = 1000;

/** A script may make its writers anew in each step, so they go by name. */
const nameOf = ({ declaration, properties }: PipelineNode): string =>
  `${declaration.name} ${properties.fileName}`;

export class ScriptWriters {
  /** Those so far, without their inputs, which may hold the script's data. */
  readonly known: PipelineNode[] = [];
  readonly #runtime: Runtime;
  readonly #names = new Set<string>();
  readonly #ofStep = new Set<PipelineNode>();
  #firstStep = 0;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /** Rewinds the writers among `declared` now, and any other when it first runs. Collective. */
  rewind(step: number, declared: readonly PipelineNode[]): CatalyzeError[] {
    this.#firstStep = step;
    this.#names.clear();
    this.known.length = 0;
    try {
      return this.#adopt(declared, this.#runtime);
    } catch (error) {
      return [inContext(error, "")];
    }
  }

  beginStep(): void {
    this.#ofStep.clear();
  }

  /** Checks some writers, and gives those of them that are to run. Collective. */
  prepare(writers: readonly PipelineNode[], description: DataDescription, ranks: Runtime): PipelineNode[] {
    const { outputDirectory, monitor } = this.#runtime;
    for (const writer of writers) this.#ofStep.add(writer);
    writers[0]?.declaration.checkFiles?.([...this.#ofStep], [], outputDirectory);
    const [failure] = this.#adopt(writers, ranks);
    if (failure) throw failure;
    return writers.filter(
      (writer) => description.forceOutput || monitor?.allows?.(writer, description) !== false,
    );
  }

  #adopt(nodes: readonly PipelineNode[], ranks: Runtime): CatalyzeError[] {
    const fresh = nodes.filter((node) => isWriter(node) && !this.#names.has(nameOf(node)));
    if (fresh.length === 0 || this.known.length >= MOST_KNOWN) return [];
    checkOutputs(fresh, this.#runtime, this.known);
    for (const writer of fresh) {
      this.#names.add(nameOf(writer));
      this.known.push({ ...writer, inputs: {} });
    }
    const series = fresh.filter(({ declaration }) => declaration.rewind);
    return new Executive(ranks, { step: this.#firstStep, time: 0 }, new Map()).rewind(series);
  }
}

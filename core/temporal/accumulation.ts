// What one accumulating node remembers, and the four calls that it gets.
import { leavesOf } from "../data/composite.ts";
import { cellCount, pointCount } from "../data/counts.ts";
import type { DataObject } from "../data/dataset.ts";
import { mapArrays } from "../data/map-arrays.ts";
import { classOf } from "../data/memory.ts";
import { CatalyzeError, inContext, refuse } from "../diagnostics/problem.ts";
import { together } from "../parallel/together.ts";
import type { Context } from "../pipeline/context.ts";
import type { Declaration, PipelineNode, PropertyValues } from "../pipeline/declaration.ts";
import { executeNode } from "../pipeline/execute.ts";
import { buffersIn, type Pool } from "../pipeline/pool.ts";

interface Calls {
  sample(input: unknown, remembered: unknown, properties: PropertyValues, context: Context): unknown;
  result(remembered: unknown, properties: PropertyValues, context: Context): DataObject;
  resume?(parts: readonly unknown[], input: unknown, properties: PropertyValues, context: Context): unknown;
  finalize?(remembered: unknown, properties: PropertyValues, context: Context): void;
}

/** One rank's share of an accumulation, as a checkpoint holds it. */
export interface Share {
  readonly state: unknown;
  /** Of the input, unless that changed from one sample to another. */
  readonly footprint?: string;
}

type Inputs = Readonly<Record<string, DataObject | readonly DataObject[] | undefined>>;

/** Enough to tell one piece of a grid from another, and quick however large they are. */
function footprintOf(inputs: Inputs): string {
  const leaves = Object.values(inputs).flat().flatMap(leavesOf);
  return JSON.stringify(
    leaves.map((leaf) => {
      if (leaf.kind === "table") return [];
      const place = "points" in leaf ? leaf.points.buffers.map((values) => String(values[0])) : leaf.extent;
      return [pointCount(leaf), cellCount(leaf), place];
    }),
  );
}

export class Accumulation {
  /** To the executive, each call is a node of its own. Those that read no input have no ports. */
  readonly sampler: PipelineNode;
  readonly resumer: PipelineNode;
  readonly reader: PipelineNode;
  readonly finisher: PipelineNode;
  /** The step of the last sample, which a step that is run twice must not add again. */
  sampledStep = Number.NaN;
  readonly #node: PipelineNode;
  readonly #calls: Calls;
  readonly #pool: Pool;
  #share?: Share;
  /** What a checkpoint has dealt to this rank, until the input is at hand to fit it to. */
  #saved?: { readonly shares: readonly Share[]; readonly ranks: number };
  /** Why the last sample failed. A result without it would pass for the figures so far. */
  #failure?: CatalyzeError;

  constructor(node: PipelineNode, pool: Pool) {
    const { declaration, properties } = node;
    const calls = declaration as Declaration & Calls;
    const as = (changes: Partial<PipelineNode>, parts: object): PipelineNode => ({
      ...node,
      declaration: { ...declaration, accumulates: false, run: executeNode, ...parts } as Declaration,
      ...changes,
    });
    const withoutInputs = (execute: (context: Context) => unknown): PipelineNode =>
      as(
        { inputs: {}, properties: { ...properties, when: undefined } },
        {
          ports: {},
          ghostLayers: undefined,
          execute: (_: Inputs, __: unknown, context: Context) => execute(context),
        },
      );
    this.#node = node;
    this.#calls = calls;
    this.#pool = pool;
    this.sampler = as(
      {},
      { execute: (inputs: Inputs, _: unknown, context: Context) => this.#sample(inputs, context) },
    );
    this.resumer = as(
      { properties: { ...properties, when: undefined } },
      { execute: (inputs: Inputs, _: unknown, context: Context) => this.#resume(inputs, context) },
    );
    this.reader = withoutInputs((context) => this.#result(context));
    this.finisher = withoutInputs((context) => calls.finalize?.(this.#share?.state, properties, context));
  }

  get hasSamples(): boolean {
    return !!this.#share;
  }

  get awaitsInput(): boolean {
    return !!this.#saved;
  }

  /** Nothing, before the first sample. */
  get share(): Share | undefined {
    if (this.#saved)
      refuse("The last checkpoint has not been taken up yet", "Run a step before the next one");
    return this.#share;
  }

  /** Forgets all, and goes on from these shares of a run on so many ranks, if there are any. */
  restart(
    saved?: { readonly shares: readonly Share[]; readonly ranks: number },
    sampledStep = Number.NaN,
  ): void {
    this.#share = undefined;
    this.#failure = undefined;
    this.#saved = saved;
    this.sampledStep = sampledStep;
  }

  #input(inputs: Inputs): unknown {
    return Object.keys(this.#node.declaration.ports).join() === "input" ? inputs.input : inputs;
  }

  /** With a copy of each array that the pool or the simulation will write to again. */
  #owned(state: unknown, inputs: Inputs): unknown {
    const borrowed = buffersIn(inputs);
    return mapArrays(state, (array) => {
      if (!borrowed.has(array.buffer) && !this.#pool.owns(array)) return array;
      const copy = new (classOf(array))(array.length);
      copy.set(array as never);
      return copy;
    });
  }

  /** All ranks keep what `work` gives, or none does. */
  #keep(inputs: Inputs, context: Context, work: (context: Context) => unknown): unknown {
    return together(context.communicator, (communicator) => {
      const state = work({ ...context, communicator });
      if (state === undefined)
        refuse("It returned nothing to remember", "Return the state from sample and from resume");
      return this.#owned(state, inputs);
    });
  }

  #sample(inputs: Inputs, context: Context): undefined {
    const before = this.#share;
    try {
      const state = this.#keep(inputs, context, (ranks) =>
        this.#calls.sample(this.#input(inputs), before?.state, this.#node.properties, ranks),
      );
      const footprint = this.#calls.resume ? undefined : footprintOf(inputs);
      this.#share = { state, footprint: !before || before.footprint === footprint ? footprint : undefined };
      this.sampledStep = context.step;
      this.#failure = undefined;
    } catch (error) {
      this.#failure = inContext(error, "");
      throw error;
    }
  }

  #resume(inputs: Inputs, context: Context): undefined {
    const { shares = [], ranks } = this.#saved ?? {};
    const { resume } = this.#calls;
    const states = shares.map(({ state }) => state);
    const state = this.#keep(inputs, context, (within) => {
      if (resume) return resume(states, this.#input(inputs), this.#node.properties, within);
      const remedy = "Restart on the same ranks with the same pieces, or give the filter a resume function";
      if (ranks !== context.size)
        refuse(`It was saved by ${ranks} ranks, and this run has ${context.size}`, remedy);
      const [{ footprint }] = shares;
      if (footprint && footprint !== footprintOf(inputs))
        refuse("It was saved for another piece of the grid", remedy);
      return states[0];
    });
    this.#share = { state, footprint: shares[0]?.footprint };
    this.#saved = undefined;
  }

  #result(context: Context): DataObject {
    if (this.#failure) throw this.#failure;
    if (this.#share) return this.#calls.result(this.#share.state, this.#node.properties, context);
    throw new CatalyzeError("It has no sample yet.", {
      remedy: "Read it on a later step, or let it start earlier.",
      tooEarly: true,
    });
  }
}

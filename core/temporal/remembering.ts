// A pipeline with a past: its accumulators run on their own schedules, and all of it goes on from a checkpoint.
import type { DataDescription } from "../coprocessing/description.ts";
import { scheduledPipeline } from "../coprocessing/graph.ts";
import type { Pipeline } from "../coprocessing/pipeline.ts";
import { type CatalyzeError, inContext } from "../diagnostics/problem.ts";
import { isNode, isWriter, type PipelineNode, type Upstream, upstreamOf } from "../pipeline/declaration.ts";
import { describeNode, type Runtime } from "../pipeline/execute.ts";
import { Executive, type StepInputs } from "../pipeline/executive.ts";
import { signatureOf } from "../pipeline/signature.ts";
import { scheduleOf, type Timetable } from "../pipeline/timetable.ts";
import type { Accumulation } from "./accumulation.ts";
import type { Pasts } from "./pasts.ts";
import type { ScriptPast } from "./script-past.ts";
import type { Items } from "./store/store.ts";
import type { Timeline } from "./timeline.ts";

/** What the pipelines of one run share. */
export interface Company {
  readonly timeline: Timeline;
  readonly pasts: Pasts;
  readonly pipelines: Set<RememberingPipeline>;
}

/** A script, which runs after the accumulators that it has declared. */
interface Scripted {
  readonly running: Pipeline;
  readonly past: ScriptPast;
}

/** These nodes and all that they or their conditions read, each after its own sources. */
export function nodesOf(roots: readonly Upstream[], ordered = new Set<PipelineNode>()): Set<PipelineNode> {
  for (const node of roots) {
    if (!isNode(node) || ordered.has(node)) continue;
    nodesOf(upstreamOf(node).concat(scheduleOf(node).whenInput ?? []), ordered);
    ordered.add(node);
  }
  return ordered;
}

/** Each once, in the order in which their pipelines were added. */
export function allNodes(pipelines: Iterable<RememberingPipeline>): PipelineNode[] {
  return [...new Set([...pipelines].flatMap(({ nodes }) => nodes))];
}

/** The accumulators and the simulation's inputs that a node reads with no accumulator between. */
function frontierOf(node: PipelineNode, found = new Set<Upstream>()): Upstream[] {
  for (const source of upstreamOf(node)) {
    if (found.has(source)) continue;
    found.add(source);
    if (isNode(source) && !source.declaration.accumulates) frontierOf(source, found);
  }
  return [...found].filter((source) => !isNode(source) || source.declaration.accumulates);
}

const spanKeyOf = (node: PipelineNode): string => `span ${signatureOf(node)}`;

const isReal = ({ details }: CatalyzeError): boolean => !details.tooEarly;

export class RememberingPipeline implements Pipeline {
  readonly nodes: readonly PipelineNode[];
  readonly #company: Company;
  readonly #runtime: Runtime;
  readonly #script?: Scripted;
  readonly #writers: readonly PipelineNode[];
  readonly #accumulations: ReadonlyMap<PipelineNode, Accumulation>;
  readonly #timetables: ReadonlyMap<PipelineNode, Timetable>;
  /** Each asks for the input that an accumulator needs to go on from a checkpoint. */
  readonly #resumers: ReadonlyMap<PipelineNode, Pipeline>;
  readonly #scheduled: Pipeline;
  #epoch = 0;
  /** The step of the checkpoint that it went on from, which is done already. */
  #savedStep = Number.NaN;
  #resumes = false;
  /** Until the accumulators have resumed, it is not known where their writers write. */
  #owedRewind?: number;
  #losses: CatalyzeError[] = [];
  #due = { scheduled: false, script: false };

  constructor(
    roots: readonly PipelineNode[],
    company: Company,
    runtime: Runtime,
    timetableOf: (node: PipelineNode) => Timetable,
    script?: Scripted,
  ) {
    this.nodes = [...nodesOf(roots)];
    this.#company = company;
    this.#runtime = runtime;
    this.#script = script;
    this.#writers = script ? [] : roots.filter(isWriter);
    const accumulators = this.nodes.filter(({ declaration }) => declaration.accumulates);
    this.#accumulations = new Map(accumulators.map((node) => [node, company.pasts.accumulationOf(node)]));
    this.#timetables = new Map([...accumulators, ...this.#writers].map((node) => [node, timetableOf(node)]));
    const turns = new Map<PipelineNode, Pick<Timetable, "isDue" | "serve">>();
    const resumers = new Map<PipelineNode, Pipeline>();
    for (const [node, timetable] of this.#timetables) {
      const accumulation = this.#accumulations.get(node);
      if (!accumulation) {
        turns.set(node, timetable);
        continue;
      }
      turns.set(accumulation.sampler, {
        isDue: (moment) => moment.step !== accumulation.sampledStep && timetable.isDue(moment),
        serve: (moment) => timetable.serve(moment),
      });
      const whileAwaited = { isDue: () => accumulation.awaitsInput, serve() {} };
      resumers.set(
        node,
        scheduledPipeline([accumulation.resumer], runtime, () => whileAwaited),
      );
    }
    this.#resumers = resumers;
    this.#scheduled = scheduledPipeline([...turns.keys()], runtime, (node) => turns.get(node) as Timetable);
    company.pipelines.add(this);
  }

  get writers(): readonly PipelineNode[] | undefined {
    return this.#script ? this.#script.running.writers : this.#writers;
  }

  get isSettled(): boolean {
    return !this.#resumes;
  }

  request(description: DataDescription): boolean {
    // It may have been added since the run began.
    if (this.#epoch !== this.#company.timeline.epoch) this.takeUp();
    if (this.#resumes) for (const resumer of this.#resumers.values()) resumer.request(description);
    const isNew = description.step !== this.#savedStep || description.forceOutput;
    const due = this.#due;
    due.scheduled = isNew && this.#scheduled.request(description);
    due.script = isNew && !!this.#script?.running.request(description);
    return due.scheduled || due.script || this.#resumes;
  }

  rewind(step: number): CatalyzeError[] {
    const from = Number.isNaN(this.#savedStep) ? step : this.#savedStep + 1;
    this.#company.timeline.confirm();
    this.#owedRewind = this.#resumes ? from : undefined;
    if (this.#resumes) return [];
    return [
      ...this.#losses.splice(0),
      ...this.#scheduled.rewind(from),
      ...this.#inScript((running) => running.rewind(from)),
    ];
  }

  run(description: DataDescription, inputs: StepInputs): CatalyzeError[] {
    const failures = this.#resumes ? this.#resume(description, inputs) : [];
    failures.push(...this.#losses.splice(0));
    if (this.#due.scheduled) failures.push(...this.#scheduled.run(description, inputs).filter(isReal));
    if (this.#due.script) failures.push(...this.#inScript((running) => running.run(description, inputs)));
    this.#noteStarts();
    return failures;
  }

  checkInputs(names: readonly string[]): CatalyzeError[] {
    return this.#scheduled.checkInputs(names);
  }

  /** Saves all but what its nodes remember. Collective. */
  save(common: Items, own: Items): void {
    // Of twins, the one that goes on has served the later span.
    for (const [node, { servedSpan }] of this.#timetables)
      if (servedSpan > ((common[spanKeyOf(node)] as number) ?? -Infinity))
        common[spanKeyOf(node)] = servedSpan;
    this.#script?.past.save(common, own);
  }

  retire(): void {
    this.#company.pipelines.delete(this);
  }

  finalize(): CatalyzeError[] {
    this.retire();
    const finishers = [...this.#accumulations.values()].flatMap((each) =>
      each.hasSamples ? each.finisher : [],
    );
    const { step, time } = this.#company.timeline;
    const outputs = [...this.#lastWriters(), ...finishers].map((writer) => ({ writer }));
    const failures = new Executive(this.#runtime, { step, time }, new Map()).write(outputs).filter(isReal);
    return [...failures, ...(this.#script?.running.finalize() ?? [])];
  }

  #inScript(work: (running: Pipeline) => CatalyzeError[]): CatalyzeError[] {
    const script = this.#script;
    return script ? this.#company.pasts.within(script.past.folder, () => work(script.running)) : [];
  }

  /** Those that `writeAtEnd` asks for. The simulation's grids are gone by then. */
  #lastWriters(): PipelineNode[] {
    const writers = this.nodes.filter(isWriter);
    for (const node of this.#accumulations.keys()) {
      if (!node.properties.writeAtEnd || writers.some((writer) => frontierOf(writer).includes(node)))
        continue;
      const remedy = 'Add one that reads it. In a script, list that writer in "nodesOverTime".';
      this.#runtime.warn(
        inContext(`${describeNode(node)} has no writer for the end.`, "", { place: node.place, remedy }),
      );
    }
    return writers.filter((writer) => {
      const frontier = frontierOf(writer);
      if (!frontier.some((source) => isNode(source) && source.properties.writeAtEnd)) return false;
      if (frontier.every(isNode)) return true;
      const reason = `${describeNode(writer)} is not written at the end, since it reads the simulation's grid too.`;
      this.#runtime.warn(
        inContext(reason, "", { place: writer.place, remedy: "Force output on the last step." }),
      );
      return false;
    });
  }

  /** Goes on from the checkpoint, if there is one. */
  takeUp(): void {
    const { timeline, pasts, pipelines } = this.#company;
    const { checkpoint } = timeline;
    const present = allNodes(pipelines);
    this.#epoch = timeline.epoch;
    this.#savedStep = checkpoint && !timeline.hasGap ? checkpoint.step : Number.NaN;
    this.#losses = this.nodes.flatMap((node) => pasts.takeUp(node, present));
    this.#losses.push(...(this.#script?.past.takeUp() ?? []));
    this.#resumes = [...this.#accumulations.values()].some(({ awaitsInput }) => awaitsInput);
    if (!checkpoint) return;
    for (const [node, timetable] of this.#timetables)
      timetable.servedSpan = (checkpoint.common[spanKeyOf(node)] as number) ?? Number.NaN;
  }

  #resume(description: DataDescription, inputs: StepInputs): CatalyzeError[] {
    for (const [node, resumer] of this.#resumers) {
      if (!this.#accumulations.get(node)?.awaitsInput) continue;
      for (const { reason, details } of resumer.run(description, inputs)) {
        const because = `its checkpoint does not fit. ${reason}`;
        this.#losses.push(...this.#company.pasts.lose(node, because, details.remedy));
      }
    }
    this.#resumes = false;
    return this.#owedRewind === undefined ? [] : this.rewind(this.#owedRewind);
  }

  #noteStarts(): void {
    const { timeline, pasts } = this.#company;
    for (const node of this.nodes) pasts.noteStart(node, this.nodes);
    this.#script?.past.noteStart();
    try {
      timeline.writeStarts();
    } catch (error) {
      // Only the first rank writes them, and it must not fail alone.
      this.#runtime.warn(inContext(error, "A restart could not tell that results were gathered here: "));
    }
  }
}

// What the server remembers of a simulation, for pages that come late and for their questions.
import type { Extract, Figures, PipelineState, Status } from "../../../core/live/protocol.ts";
import type { PipelineDefinition } from "../../../core/pipeline/load.ts";
import { keyOf, type Received } from "./page.ts";

export class Run {
  status?: Received<Status>;
  /** The newest of each node that is watched. */
  readonly extracts = new Map<string, Received<Extract>>();
  /** What each pipeline was when it was last saved. */
  readonly saved = new Map<number, PipelineDefinition>();
  readonly #originals = new Map<number, PipelineDefinition | undefined>();
  /** They outlast a watch, but not an edit of their pipeline. */
  readonly #figures = new Map<string, Pick<Extract, "pipeline" | "node" | "revision" | "figures">>();

  get pipelines(): readonly PipelineState[] {
    return this.status?.report.pipelines ?? [];
  }

  noteStatus(status: Received<Status>): void {
    this.status = status;
    const revisions = new Map(this.pipelines.map(({ id, revision }) => [id, revision]));
    for (const { id, revision, definition } of this.pipelines)
      if (revision === 0 && !this.#originals.has(id)) this.#originals.set(id, definition);
    for (const id of this.#originals.keys()) if (!revisions.has(id)) this.#originals.delete(id);
    for (const [key, { pipeline, revision }] of this.#figures) {
      if (pipeline !== undefined && revision < (revisions.get(pipeline) ?? Infinity))
        this.#figures.delete(key);
    }
  }

  noteExtract(extract: Received<Extract>): void {
    const { pipeline, node, revision, figures } = extract.report;
    this.extracts.set(keyOf(extract.report), extract);
    if (figures) this.#figures.set(keyOf(extract.report), { pipeline, node, revision, figures });
  }

  /** A pipeline as it was before any edit, if the server saw it then. */
  originalOf(pipeline: number): PipelineDefinition | undefined {
    return this.#originals.get(pipeline);
  }

  /** What was seen of the inputs, and of one pipeline's nodes. */
  figuresOf(id: number | undefined): Map<string, Figures> {
    const seen = [...this.#figures.values()].filter(
      ({ pipeline }) => pipeline === undefined || pipeline === id,
    );
    return new Map(seen.flatMap(({ node, figures }) => (figures ? [[node, figures]] : [])));
  }
}

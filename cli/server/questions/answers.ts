// Answers what a page asks the server itself.
import { resolve } from "node:path";
import { CatalyzeError, quoteAll } from "../../../core/diagnostics/problem.ts";
import type { Status } from "../../../core/live/protocol.ts";
import { readCatalog } from "../../inspect/catalog/catalog.ts";
import { ownNodes } from "../../protocol/definition.ts";
import type { Question, Questions } from "../../protocol/messages.ts";
import type { Host, Welcome } from "../hub/hub.ts";
import type { Run } from "../hub/run.ts";
import { freeName, PipelineFile } from "../saving/pipeline-file.ts";
import { adviceOn } from "./advice.ts";
import { editionMeasurer } from "./edition.ts";

const EDITION_NAME = "my-edition";

type Proposal = Questions["save"]["given"];

/** The shipped editions that a simulation needs in order to run as it does now. */
function editionsOf(status: Status | undefined): string[] {
  if (status?.isNative) return ["base", "native", "live"];
  return status && status.ranks > 1 ? ["base", "mpi", "live"] : ["base", "live"];
}

export class Answers implements Host {
  /** Those of the datasets in "edit", once they are read. */
  steps?: number;
  readonly #mode: "edit" | "live";
  readonly #title: string;
  readonly #main: PipelineFile;
  /** By the pipeline's id and label, which stay the same when a simulation is run again. */
  readonly #files = new Map<string, PipelineFile>();
  readonly #catalog = readCatalog();
  readonly #measure = editionMeasurer();

  constructor(mode: "edit" | "live", title: string, main: PipelineFile) {
    this.#mode = mode;
    this.#title = title;
    this.#main = main;
  }

  welcome(): Welcome {
    const file = resolve(this.#main.path);
    return {
      type: "welcome",
      mode: this.#mode,
      title: this.#title,
      catalog: this.#catalog,
      file,
      steps: this.steps,
    };
  }

  async answer(question: Question, run: Run): Promise<Questions[keyof Questions]["answer"]> {
    if (question.type === "advise") return adviceOn(question.definition, run.figuresOf(question.pipeline));
    if (question.type === "saved")
      return run.saved.get(question.pipeline) ?? run.originalOf(question.pipeline);
    return question.type === "save" ? this.#save(question, run) : this.#export(question, run);
  }

  #save({ pipeline, definition }: Proposal, run: Run): Questions["save"]["answer"] {
    const file = this.#fileOf(pipeline, run);
    const meant = file.path;
    file.save(definition, run.originalOf(pipeline));
    run.saved.set(pipeline, definition);
    const note =
      file.path === meant ? undefined : `${meant} was changed by another program, and is left as it is.`;
    console.error(`Saved ${file.path}.${note ? ` ${note}` : ""}`);
    return { file: resolve(file.path), note };
  }

  async #export({ pipeline, definition }: Proposal, run: Run): Promise<Questions["export"]["answer"]> {
    const text = this.#fileOf(pipeline, run).textOf(definition, run.originalOf(pipeline));
    const shipped = this.#mode === "live" ? editionsOf(run.status?.report) : ["base"];
    const flags = [...shipped, EDITION_NAME].map((edition) => `-i ${edition}`);
    const own = new Set(
      ownNodes(
        definition,
        this.#catalog.map(({ name }) => name),
      ).values(),
    );
    if (own.size > 0) {
      const build = `catalyze ${flags.slice(0, -1).join(" ")} -i YOUR-EDITION -p pipeline.json -o out`;
      throw new CatalyzeError(
        `Only your own edition has ${quoteAll([...own])}, so this runtime cannot be built here.`,
        {
          remedy: `Save the pipeline, and build with \`${build}\`.`,
        },
      );
    }
    const edition = await this.#measure({ definition, shipped, name: EDITION_NAME });
    return {
      pipeline: text,
      folder: EDITION_NAME,
      command: `catalyze ${flags.join(" ")} -o out`,
      ...edition,
    };
  }

  /** The first pipeline that can be edited has the file that the command line named, and each other one a new file. */
  #fileOf(id: number, run: Run): PipelineFile {
    const editable = run.pipelines.filter(({ definition }) => definition);
    const pipeline = editable.find((each) => each.id === id);
    if (!pipeline) throw new CatalyzeError(`There is no pipeline ${id} that a file can hold.`);
    const key = `${id} ${pipeline.label}`;
    const given = [...this.#files.values()];
    const reserved = [this.#main, ...given].map(({ path }) => path);
    const takesMain = pipeline === editable[0] && !given.includes(this.#main);
    const file =
      this.#files.get(key) ??
      (takesMain ? this.#main : new PipelineFile(freeName(this.#main.path, reserved)));
    this.#files.set(key, file);
    return file;
  }
}

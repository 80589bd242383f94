// What the page and its server say to each other, over one WebSocket. Binary frames are the simulation's reports,
// as `pack` makes them. Text frames are JSON: the simulation's commands, and the messages below.
import type { Command, Problem } from "../../core/live/protocol.ts";
import type { PipelineDefinition } from "../../core/pipeline/load.ts";
import type { Advice } from "../inspect/advice/advise.ts";
import type { CatalogEntry } from "../inspect/catalog/catalog.ts";

/** What the page can ask the server, and the answers. */
export interface Questions {
  /** Warnings on the order of filters. With `pipeline`, they take account of what was seen of its nodes. */
  advise: { given: { pipeline?: number; definition: PipelineDefinition }; answer: readonly Advice[] };
  /** The pipeline's file as text, and the edition that runs it. `command` looks for the manifest in `folder`. */
  export: {
    given: { pipeline: number; definition: PipelineDefinition };
    answer: {
      pipeline: string;
      manifest: string;
      folder: string;
      command: string;
      minified: number;
      gzip: number;
    };
  };
  /** Writes the pipeline to the file that the command line named. The page never names a file.
   * `note` says why it went to another file. */
  save: {
    given: { pipeline: number; definition: PipelineDefinition };
    answer: { file: string; note?: string };
  };
  /** The pipeline as it was last saved, or else as it first ran, so that a new page can tell what is unsaved. */
  saved: { given: { pipeline: number }; answer: PipelineDefinition | undefined };
}

export type Question = {
  [Name in keyof Questions]: { readonly type: Name; readonly ticket: number } & Questions[Name]["given"];
}[keyof Questions];

export type PageMessage = Command | Question;

export type ServerMessage =
  /** The first message. In "edit", the simulation is a stand-in that stays paused on the datasets. */
  | {
      readonly type: "welcome";
      readonly mode: "edit" | "live";
      readonly title: string;
      readonly catalog: readonly CatalogEntry[];
      /** Where "save" writes. */
      readonly file: string;
      /** In "edit", the steps of the datasets. "advance" goes to the next, and from the last to the first. */
      readonly steps?: number;
    }
  /** Sent after "welcome", and at each change. */
  | {
      readonly type: "simulation";
      readonly state: "awaited" | "attached" | "finished" | "lost";
      readonly problem?: Problem;
    }
  | {
      readonly type: "answer";
      readonly ticket: number;
      readonly answer?: unknown;
      readonly problem?: Problem;
    };

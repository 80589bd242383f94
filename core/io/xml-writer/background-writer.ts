// What XMLWriter knows of the feature BackgroundWriting.
import type { Context } from "../../pipeline/context.ts";
import type { XmlFile } from "./document.ts";
import type { Encoder, Encoding } from "./encoder.ts";

/** Writes the files of blocks and pieces, and gives the one that a series lists, on the first rank. Collective. */
export type LayOut = (encoder: Encoder) => XmlFile | undefined;

export interface BackgroundWriter {
  /** Queues one step's files, and lists them in their series once they are whole. Collective. */
  write(
    layOut: LayOut,
    encoder: Encoder,
    encoding: Encoding,
    stem: string,
    pattern: string,
    context: Context,
  ): void;
}

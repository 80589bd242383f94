import type { Script } from "../../coprocessing/script-types.ts";
import type { PipelineNode } from "../../pipeline/declaration.ts";
import { Timetable } from "../../pipeline/timetable.ts";
import { XMLWriter } from "./xml-writer.ts";

/** XMLWriter's properties, those of its schedule too, with a folder in place of a file's name. */
export type DumpOptions = Omit<Parameters<typeof XMLWriter>[1], "fileName"> & {
  /** The folder to write in, from the output directory. */
  readonly directory?: string;
};

/** An input's name as a part of a `fileName`. A slash is spelled as in a URL, so that it makes no folder. */
function asFileName(input: string): string {
  return input.replace(/[%/\\]/g, (character) => `%${encodeURIComponent(character)}`);
}

/**
 * A ready pipeline that writes every input whole, with all its fields, as `<input>_<step>`.
 * A short run with it makes the dataset on which to design the real pipeline. It needs the feature Scripts.
 */
export function dumpInputs({ directory = ".", ...properties }: DumpOptions = {}): Script {
  const writerOf = (input: string): PipelineNode =>
    XMLWriter(input, { ...properties, fileName: `${directory || "."}/${asFileName(input)}_%t` });
  const timetable = new Timetable(writerOf("input"));
  const state = { servedSpan: timetable.servedSpan };
  return {
    // Only a span of time needs a checkpoint.
    checkpointState: properties.timeInterval ? state : undefined,
    stateIsSchedule: true,
    requestDataDescription(description) {
      timetable.servedSpan = state.servedSpan;
      return timetable.isDue(description);
    },
    coProcess(description, context) {
      timetable.serve(description);
      state.servedSpan = timetable.servedSpan;
      context.write(...description.inputs.map(({ name }) => writerOf(name)));
    },
  };
}

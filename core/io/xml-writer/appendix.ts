// Arrays that follow the XML. Each element holds its array's offset, which is known only once those before are written.
import type { DataArray } from "../../data/array.ts";
import type { Output } from "../output-file.ts";
import type { Encoder, Encoding } from "./encoder.ts";

export interface Appendix extends Output {
  /** The offset of what is written next, in quotes, and as wide as the room that an element leaves for it. */
  offset(): string;
}

/** The arrays of a file, each with the function that fills in its offset. */
export type Waiting = readonly (readonly [DataArray, (offset: string) => void])[];

/** The thread that writes in the background runs it from its text, so it names nothing outside itself. */
export function appendixOf(output: Output): Appendix {
  /** Room for any offset. */
  const WIDTH = 18;
  let offset = 0;
  return {
    offset: () => `"${offset}"`.padEnd(WIDTH),
    write(chunk) {
      offset += chunk.length;
      output.write(chunk);
    },
    reserve(length) {
      offset += length;
      return output.reserve(length);
    },
  };
}

export function appendedEncoder(
  { compressorType, encodeAppendedData }: Encoding,
  append: (output: Output, waiting: Waiting) => void,
): Encoder {
  const waiting: Waiting[number][] = [];
  return {
    compressorType,
    writeArray(output, array) {
      output.write(' format="appended" offset=');
      waiting.push([array, output.reserve(appendixOf(output).offset().length)]);
      output.write(">");
    },
    finish(output) {
      if (waiting.length === 0) return;
      output.write(`<AppendedData encoding="${encodeAppendedData ? "base64" : "raw"}">\n_`);
      append(output, waiting.splice(0));
      output.write("\n</AppendedData>\n");
    },
  };
}

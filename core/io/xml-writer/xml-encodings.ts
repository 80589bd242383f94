import type { DataArray } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import { lz4Compressor } from "../compression/lz4-encoder.ts";
import { compressXz } from "../compression/xz-encoder.ts";
import { writeNumbers } from "../number-text.ts";
import type { Output } from "../output-file.ts";
import {
  binaryWriter,
  type Encoder,
  type Encoding,
  type EncodingsFeature,
  inlineEncoder,
  type WriteBinary,
  zlibOf,
} from "./encoder.ts";
import { type Compress, withNumbers } from "./values.ts";

const VALUES_PER_LINE = 6;
/** Room for any offset, in quotes. */
const OFFSET_WIDTH = 18;

function asciiEncoder(memory: Memory): Encoder {
  return {
    compressorType: "None",
    writeArray(output, array) {
      output.write(' format="ascii">\n');
      withNumbers(array, memory, (numbers) => writeNumbers(output, numbers, VALUES_PER_LINE));
      output.write("\n");
    },
  };
}

function appendedEncoder(
  { compressorType, encodeAppendedData }: Encoding,
  memory: Memory,
  write: WriteBinary,
): Encoder {
  const waiting: [DataArray, (offset: string) => void][] = [];
  return {
    compressorType,
    writeArray(output, array) {
      output.write(' format="appended" offset=');
      waiting.push([array, output.reserve(OFFSET_WIDTH)]);
      output.write(">");
    },
    finish(output) {
      if (waiting.length === 0) return;
      output.write(`<AppendedData encoding="${encodeAppendedData ? "base64" : "raw"}">\n_`);
      let offset = 0;
      const counted: Output = {
        write(chunk) {
          offset += chunk.length;
          output.write(chunk);
        },
        reserve(length) {
          offset += length;
          return output.reserve(length);
        },
      };
      for (const [array, fillOffset] of waiting.splice(0)) {
        fillOffset(`"${offset}"`.padEnd(OFFSET_WIDTH));
        withNumbers(array, memory, (numbers) => write(counted, numbers, encodeAppendedData));
      }
      output.write("\n</AppendedData>\n");
    },
  };
}

function compressorOf(encoding: Encoding): Compress | undefined {
  if (encoding.compressorType === "LZ4") return lz4Compressor(encoding.compressionLevel);
  if (encoding.compressorType === "LZMA") return (block) => compressXz(block, encoding.compressionLevel);
  return zlibOf(encoding);
}

/** Gives XMLWriter the data modes Ascii and Appended, and the compressors LZ4 and LZMA. */
export const XMLEncodings: EncodingsFeature = {
  feature: "XMLEncodings",
  encoder(encoding, memory) {
    if (encoding.dataMode === "Ascii") return asciiEncoder(memory);
    return (encoding.dataMode === "Appended" ? appendedEncoder : inlineEncoder)(
      encoding,
      memory,
      binaryWriter(encoding, memory, compressorOf(encoding)),
    );
  },
};

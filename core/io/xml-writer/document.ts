// Turns a tree of elements and arrays into a VTK XML file.
import type { DataArray, TypedArray } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import { interleaved } from "../../data/values.ts";
import { CatalyzeError, quote } from "../../diagnostics/problem.ts";
import { type Output, writeAtomically } from "../output-file.ts";
import { openTag, type XmlAttributes, type XmlElement } from "./markup.ts";
import { type Encoding, writeAscii, writeBinary } from "./values.ts";

/** How arrays are written, and where those that must be interleaved first are copied to. */
export type Encoder = Encoding & Memory;

/** Arrays that follow the XML, each with the function that fills in its offset. */
type Appended = [DataArray, (offset: string) => void][];

const OFFSET_WIDTH = 18;

/** What an array's element says of it, in a piece and in a summary alike. */
export function describeArray({ type, name, components, componentNames = [] }: DataArray): XmlAttributes {
  const names = componentNames.map((text, component) => [`ComponentName${component}`, text]);
  return { type, Name: name, NumberOfComponents: components, ...Object.fromEntries(names) };
}

function writeValues(output: Output, array: DataArray, encoder: Encoder): number {
  const values = interleaved(array, encoder);
  if (!ArrayBuffer.isView(values) && values.some((text) => text.includes("\0"))) {
    throw new CatalyzeError(`${quote(array.name)} holds a zero character.`, { remedy: "Remove it." });
  }
  const numbers: TypedArray = ArrayBuffer.isView(values)
    ? values
    : Buffer.concat(values.map((text) => Buffer.from(`${text}\0`)));
  let written = 0;
  if (encoder.dataMode === "Ascii") writeAscii(output, numbers);
  else written = writeBinary(output, numbers, encoder);
  if (numbers.buffer !== (array.buffers[0] as TypedArray).buffer) encoder.release(numbers);
  return written;
}

function writeElement(output: Output, root: XmlElement, encoder: Encoder, appended: Appended): void {
  const [name, attributes, children = []] = root;
  output.write(`${openTag(name, attributes)}>\n`);
  for (const child of children) {
    if (ArrayBuffer.isView(child)) {
      output.write(child);
    } else if ("buffers" in child) {
      const tag = child.type === "String" ? "Array" : "DataArray";
      const format = encoder.dataMode.toLowerCase();
      output.write(openTag(tag, { ...describeArray(child), NumberOfTuples: child.tuples, format }));
      if (format === "appended") {
        output.write(" offset=");
        appended.push([child, output.reserve(OFFSET_WIDTH)]);
        output.write("/>\n");
      } else {
        output.write(">");
        writeValues(output, child, encoder);
        output.write(`\n</${tag}>\n`);
      }
    } else if (child[2]?.length) {
      writeElement(output, child, encoder, appended);
    } else {
      output.write(`${openTag(child[0], child[1])}/>\n`);
    }
  }
  if (name === "VTKFile" && appended.length > 0) {
    output.write(`<AppendedData encoding="${encoder.encodeAppendedData ? "base64" : "raw"}">\n_`);
    let offset = 0;
    for (const [array, fillOffset] of appended) {
      fillOffset(`"${offset}"`.padEnd(OFFSET_WIDTH));
      offset += writeValues(output, array, encoder);
    }
    output.write("\n</AppendedData>\n");
  }
  output.write(`</${name}>\n`);
}

/** An element as bytes, for another rank's file. Its arrays must be inline. */
export function encodeElement(element: XmlElement, encoder: Encoder): Uint8Array {
  const chunks: Buffer[] = [];
  const output: Output = {
    write: (chunk) => chunks.push(Buffer.from(chunk)),
    reserve() {
      const at = chunks.length++;
      return (chunk) => {
        chunks[at] = Buffer.from(chunk);
      };
    },
  };
  writeElement(output, element, encoder, []);
  return Buffer.concat(chunks);
}

/** The first of `elements` names the file's type. */
export function writeDocument(path: string, elements: XmlElement[], version: string, encoder: Encoder): void {
  const { compressorType } = encoder;
  const attributes = {
    type: elements[0][0],
    version,
    byte_order: "LittleEndian",
    header_type: "UInt64",
    compressor: compressorType === "None" ? undefined : `vtk${compressorType}DataCompressor`,
  };
  writeAtomically(path, (output) => {
    output.write('<?xml version="1.0"?>\n');
    writeElement(output, ["VTKFile", attributes, elements], encoder, []);
  });
}

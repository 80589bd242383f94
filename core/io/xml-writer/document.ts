// Turns a tree of elements and arrays into a VTK XML file.
import type { DataArray } from "../../data/array.ts";
import { checkLimits } from "../../data/limits.ts";
import { type Output, writeAtomically } from "../output-file.ts";
import { UNNAMED } from "../xml-names.ts";
import type { Encoder } from "./encoder.ts";
import { openTag, type XmlAttributes, type XmlElement, type XmlNode } from "./markup.ts";

/** A file's extension, the children of its root, and its version. The first child names its type. */
export type XmlFile = readonly [extension: string, elements: readonly XmlElement[], version?: string];

/** What an array's element says of it, in a piece and in a summary alike. */
export function describeArray(array: DataArray): XmlAttributes {
  checkLimits(array);
  const { type, name, components, componentNames = [] } = array;
  const names = componentNames.map((text, component) => [`ComponentName${component}`, text || undefined]);
  return { type, Name: name || UNNAMED, NumberOfComponents: components, ...Object.fromEntries(names) };
}

export function writeNode(output: Output, node: XmlNode, encoder: Encoder): void {
  if (ArrayBuffer.isView(node)) {
    output.write(node);
  } else if ("buffers" in node) {
    const tag = node.type === "String" ? "Array" : "DataArray";
    output.write(openTag(tag, { ...describeArray(node), NumberOfTuples: node.tuples }));
    encoder.writeArray(output, node);
    output.write(`</${tag}>\n`);
  } else {
    const [name, attributes, children = []] = node;
    output.write(openTag(name, attributes) + (children.length ? ">\n" : "/>\n"));
    for (const child of children) writeNode(output, child, encoder);
    if (name === "VTKFile") encoder.finish?.(output);
    if (children.length) output.write(`</${name}>\n`);
  }
}

/** Returns the path: `stem` with the file's extension. */
export function writeDocument(
  stem: string,
  [extension, elements, version = "1.0"]: XmlFile,
  encoder: Encoder,
): string {
  const { compressorType, writeFile = writeAtomically } = encoder;
  const path = `${stem}.${extension}`;
  const [type] = elements[0];
  const attributes = {
    type,
    version,
    byte_order: "LittleEndian",
    header_type: "UInt64",
    compressor: compressorType === "None" ? undefined : `vtk${compressorType}DataCompressor`,
  };
  writeFile(path, (output) => writeNode(output, ["VTKFile", attributes, elements], encoder));
  return path;
}

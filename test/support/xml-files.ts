// Writes data as VTK XML and reads it back, and makes such files by hand.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { heap } from "../../core/data/memory.ts";
import { interleaved } from "../../core/data/values.ts";
import { readDataFile } from "../../core/io/reader/read.ts";
import { XMLWriter } from "../../core/io/xml-writer/xml-writer.ts";
import { Processor } from "../../core/processor.ts";
import { scratch } from "./scratch.ts";

/** Data with each array as a list, whatever its layout, so that two can be compared. */
export function plain(value) {
  if (ArrayBuffer.isView(value)) return Array.from(value);
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value !== "object" || !value) return value;
  if ("buffers" in value) {
    const { buffers: _, stride: __, ...described } = value;
    return { ...described, values: Array.from(interleaved(value, heap)) };
  }
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, plain(member)]));
}

/** Runs one step of an XMLWriter, and returns the path of the file `result.*`. */
export function writeXml(data, properties = {}, { outputDirectory = scratch(), ...options } = {}) {
  const processor = new Processor({ strict: true, outputDirectory, ...options });
  processor.addPipeline(XMLWriter("input", { fileName: "result", ...properties }));
  processor.process({ step: 0 }, () => data);
  return join(outputDirectory, readdirSync(outputDirectory).find((name) => /^result\./.test(name)) ?? "");
}

export const readText = (content, others = {}) =>
  readDataFile(join(scratch({ file: content, ...others }), "file"));

export const vtkFile = (type, content, attributes = "", rootAttributes = "") =>
  `<?xml version="1.0"?>\n<VTKFile type="${type}" ${rootAttributes}>\n<${type} ${attributes}>\n${content}\n</${type}>\n</VTKFile>\n`;

export const asciiArray = (name, values, type = "Float64", components = 1) =>
  `<DataArray type="${type}" Name="${name}" NumberOfComponents="${components}" format="ascii">${values}</DataArray>`;

/** An image of `points` points in a row, whose point data is the given XML, on the file's fourth line. */
export const rowImage = (points, arrays, rootAttributes = "") =>
  vtkFile(
    "ImageData",
    `<Piece Extent="0 ${points - 1} 0 0 0 0"><PointData>${arrays}</PointData></Piece>`,
    "",
    rootAttributes,
  );

import { basename, dirname, join } from "node:path";
import { levelsAsBlocks } from "../../data/composite.ts";
import { type DataObject, isComposite, isStructured, type Leaf } from "../../data/dataset.ts";
import { defineWriter } from "../../pipeline/define.ts";
import { fileName, outputPath } from "../../pipeline/file-name.ts";
import { boolean, choice, integer } from "../../pipeline/property-types.ts";
import { XML_TYPES } from "../xml-names.ts";
import { type Encoder, writeDocument } from "./document.ts";
import type { XmlElement } from "./markup.ts";
import { pieceOf, placementOf } from "./piece.ts";

function writeLeaf(stem: string, leaf: Leaf, encoder: Encoder): string {
  const [type, extension] = XML_TYPES[leaf.kind];
  const attributes = { WholeExtent: isStructured(leaf) ? leaf.extent : undefined, ...placementOf(leaf) };
  const root: XmlElement = [type, attributes, [["FieldData", {}, leaf.fieldData], pieceOf(leaf, encoder)]];
  writeDocument(`${stem}.${extension}`, [root], "1.0", encoder);
  return `${basename(stem)}.${extension}`;
}

/** Writes any data as VTK XML. */
export const XMLWriter = defineWriter({
  name: "XMLWriter",
  properties: {
    /** Where to write. */
    fileName: fileName(),
    /** How arrays are stored. */
    dataMode: choice(["Binary", "Ascii", "Appended"]),
    /** Stores appended arrays as base64. */
    encodeAppendedData: boolean(false),
    /** How binary arrays are compressed. */
    compressorType: choice(["ZLib", "LZ4", "None"]),
    /** From 1, the fastest, to 9, the smallest. */
    compressionLevel: integer(1, { min: 1, max: 9 }),
  },
  execute(input, properties, context) {
    const encoder = { ...context, ...properties };
    const stem = outputPath(properties.fileName, context).replace(/\.(vt[irsputm])$/, "");
    let leaves = 0;
    function block(data: DataObject | null, index: number, name?: string): XmlElement {
      if (data && isComposite(data)) {
        const { blocks } = data.kind === "amr" ? levelsAsBlocks(data) : data;
        return ["Block", { index, name }, blocks.map((child, at) => block(child.data, at, child.name))];
      }
      const base = basename(stem);
      const file = data && writeLeaf(join(dirname(stem), base, `${base}_${leaves++}`), data, encoder);
      return ["DataSet", { index, name, file: file ? `${base}/${file}` : undefined }];
    }
    if (!isComposite(input)) writeLeaf(stem, input, encoder);
    else writeDocument(`${stem}.vtm`, [["vtkMultiBlockDataSet", {}, block(input, 0)[2]]], "1.0", encoder);
  },
});

import { basename } from "node:path";
import { type DataObject, isComposite } from "../../data/dataset.ts";
import { isEmpty } from "../../data/empty.ts";
import type { Memory } from "../../data/memory.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import { defineWriter } from "../../pipeline/define.ts";
import { fileName, outputPath } from "../../pipeline/file-name.ts";
import { boolean, choice, integer, optional } from "../../pipeline/property-types.ts";
import { splitExtension } from "../extension.ts";
import { XML_TYPES } from "../xml-names.ts";
import { compositeFile } from "./composite.ts";
import { writeDocument, type XmlFile } from "./document.ts";
import { type Encoder, type EncodingsFeature, inlineEncoder, isBuiltIn } from "./encoder.ts";
import type { ParallelFeature } from "./parallel-xml.ts";
import { leafFile } from "./piece.ts";
import { recordStep } from "./series.ts";

function wrongExtension(given: string, fitting: string): CatalyzeError {
  return new CatalyzeError(`The extension .${given} does not fit this data.`, {
    remedy: `Leave it out, or use ${fitting}.`,
    path: ["fileName"],
  });
}

/** The serial and the `p` form stand for each other, so that one pipeline serves any number of ranks. */
function checkExtension(given: string | undefined, data: DataObject): void {
  const fitting = isComposite(data) ? (data.kind === "amr" ? "vthb" : "vtm") : XML_TYPES[data.kind][1];
  if (given && given.replace(/^p/, "") !== fitting) throw wrongExtension(given, `.${fitting}`);
}

/** A composite's leaves go into a folder of its own name. */
function serialFile(data: DataObject, stem: string, encoder: Encoder, memory: Memory): XmlFile {
  if (!isComposite(data)) return leafFile(data, memory);
  const name = basename(stem);
  return compositeFile(data, (leaf, path) => {
    const file =
      leaf && writeDocument([`${stem}/${name}`, ...path].join("_"), leafFile(leaf, memory), encoder);
    return file ? [`${name}/${basename(file)}`] : [];
  });
}

const isParallel = (name: string, ranks: number): boolean => ranks > 1 || /\.pvt.$/.test(name);

/**
 * Writes any data as VTK XML. With `%t` in its name, a `.pvd` beside the files lists them by time.
 * On several ranks it needs the feature ParallelXML: each writes its own piece, and the first a summary.
 * @lacks ChooseArraysToWrite, ChooseBlocksToWrite, GhostLevel, HeaderType, UseSubdirectory
 */
export const XMLWriter = defineWriter({
  name: "XMLWriter",
  properties: {
    /** Where to write; `%t` is the step. A name without an extension gets the one that fits the data. */
    fileName: fileName(),
    /** Where arrays go: inline as base64, or with the feature XMLEncodings inline as text or after the XML. */
    dataMode: choice(["Binary", "Ascii", "Appended"]),
    /** Writes appended arrays as base64 instead of raw bytes. */
    encodeAppendedData: boolean(false),
    /** How binary arrays are compressed. LZ4 and LZMA need the feature XMLEncodings. */
    compressorType: choice(["ZLib", "LZ4", "LZMA", "None"]),
    /** The effort of ZLib and LZMA, from 1, the quickest, to 9, the smallest. */
    compressionLevel: integer(1, { min: 1, max: 9 }),
    /** Gathers the pieces of all ranks into this many files. By default each rank writes its own. */
    numberOfFiles: optional(integer(undefined, { min: 1 })),
  },
  validate({ fileName, dataMode, numberOfFiles }) {
    const [, given] = splitExtension(fileName);
    if (given && !/^(p?vt[irsput]|vtm|vthb)$/.test(given)) throw wrongExtension(given, "one of VTK XML");
    if (numberOfFiles && dataMode === "Appended") {
      throw new CatalyzeError("Gathered pieces cannot be appended.", {
        remedy: 'Use the dataMode "Binary".',
      });
    }
  },
  needs: (properties, ranks) => ({
    XMLEncodings: !isBuiltIn(properties),
    ParallelXML: isParallel(properties.fileName, ranks),
  }),
  execute(input, properties, context) {
    const { size, feature } = context;
    const [pattern, given] = splitExtension(properties.fileName);
    const stem = outputPath(pattern, context);
    // A rank that holds nothing may not know the kind of the data.
    if (size === 1 || isComposite(input) || !isEmpty(input)) checkExtension(given, input);
    const encoder = isBuiltIn(properties)
      ? inlineEncoder(properties, context)
      : feature<EncodingsFeature>("XMLEncodings", "It").encoder(properties, context);
    const file = isParallel(properties.fileName, size)
      ? feature<ParallelFeature>("ParallelXML", "It").writePieces(
          input,
          stem,
          properties.numberOfFiles,
          encoder,
          context,
        )
      : serialFile(input, stem, encoder, context);
    if (file) recordStep(pattern, writeDocument(stem, file, encoder), context);
  },
});

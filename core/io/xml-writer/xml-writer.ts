import { type DataObject, isComposite } from "../../data/dataset.ts";
import { isEmpty } from "../../data/empty.ts";
import type { Memory } from "../../data/memory.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import type { Context } from "../../pipeline/context.ts";
import { defineWriter } from "../../pipeline/define.ts";
import { fileName, outputPath } from "../../pipeline/file-name.ts";
import { boolean, choice, integer, optional } from "../../pipeline/property-types.ts";
import { basename } from "../../platform/path.ts";
import { ARRAY_CHOICE, checkArrayChoice, chosenFields, withChosenArrays } from "../array-choice.ts";
import { splitExtension } from "../extension.ts";
import { XML_TYPES } from "../xml-names.ts";
import type { BackgroundWriter, LayOut } from "./background-writer.ts";
import { compositeFile } from "./composite.ts";
import { writeDocument, type XmlFile } from "./document.ts";
import { type Encoder, type Encoding, type EncodingsFeature, inlineEncoder, isBuiltIn } from "./encoder.ts";
import type { ParallelFeature } from "./parallel-xml.ts";
import { leafFile } from "./piece.ts";
import { recordStep, rewindSeries, seriesPattern } from "./series.ts";

const EXTENSIONS = ["vti", "vtr", "vts", "vtp", "vtu", "vtt", "vtm", "vthb"];

function extensionOf(data: DataObject): string {
  if (!isComposite(data)) return XML_TYPES[data.kind][1];
  return data.kind === "amr" ? "vthb" : "vtm";
}

/** The serial and the `p` form stand for each other, so that one pipeline serves any number of ranks. */
function checkExtension(name: string, fitting: readonly string[], subject: string): void {
  const [, given] = splitExtension(name);
  if (!given) return;
  // Composite data has no `p` form.
  const serial = given.replace(/^p(?=vt[^mh])/, "");
  if (fitting.includes(serial)) return;
  throw new CatalyzeError(`The extension .${given} does not fit ${subject}.`, {
    remedy: `Leave it out, or use .${fitting.join(" or .")}.`,
    path: ["fileName"],
  });
}

/** A composite's leaves go into a folder of its own name. */
function serialFile(data: DataObject, stem: string, encoder: Encoder, memory: Memory): XmlFile {
  if (!isComposite(data)) return leafFile(data, memory);
  onlyFor("composite");
  const name = basename(stem);
  return compositeFile(data, (attributes, path, leaf) => {
    if (!leaf) return ["DataSet", attributes];
    const leafStem = [`${stem}/${name}`, ...path].join("_");
    const written = writeDocument(leafStem, leafFile(leaf, memory), encoder);
    return ["DataSet", { ...attributes, file: `${name}/${basename(written)}` }];
  });
}

function encoderFor(encoding: Encoding, context: Context): Encoder {
  if (isBuiltIn(encoding)) return inlineEncoder(encoding, context);
  onlyFor({ feature: "XMLEncodings" });
  return context.feature<EncodingsFeature>("XMLEncodings", "This encoding").encoder(encoding, context);
}

const isParallel = (name: string, ranks: number): boolean => ranks > 1 || /\.pvt.$/.test(name);

/**
 * Writes any data as VTK XML. With `%t` in its name, a `.pvd` beside the files lists them by time.
 * On several ranks it needs the feature ParallelXML: each writes its own piece, and the first a summary.
 * @lacks ChooseBlocksToWrite, GhostLevel, HeaderType
 */
export const XMLWriter = defineWriter({
  name: "XMLWriter",
  innerKinds: () => [],
  properties: {
    /** Where to write; `%t` is the step. A name without an extension gets the one that fits the data. */
    fileName: fileName(),
    /** Where arrays go: inline as base64, or with the feature XMLEncodings inline as text or after the XML. */
    dataMode: choice(["Binary", "Ascii", "Appended"]),
    /** Writes appended arrays as base64 instead of raw bytes. */
    encodeAppendedData: boolean(false),
    /** How binary arrays are compressed. LZ4 and LZMA need the feature XMLEncodings. */
    compressorType: choice(["ZLib", "LZ4", "LZMA", "None"]),
    /** The compressor's effort, from 1, the quickest, to 9, the smallest. */
    compressionLevel: integer(1, { min: 1, max: 9 }),
    /** Gathers the pieces of all ranks into this many files. By default each rank writes its own. */
    numberOfFiles: optional(integer(undefined, { min: 1 })),
    /** Puts the pieces of a `p` form in a folder of its name. Otherwise they lie beside it. Blocks always get a folder. */
    useSubdirectory: boolean(true),
    ...ARRAY_CHOICE,
  },
  carries: (choice) => chosenFields(choice),
  validate(properties) {
    checkExtension(properties.fileName, EXTENSIONS, "XMLWriter");
    checkArrayChoice(properties);
  },
  needs: (properties, ranks) => ({
    ChooseArraysToWrite: properties.chooseArraysToWrite,
    XMLEncodings: !isBuiltIn(properties),
    ParallelXML: isParallel(properties.fileName, ranks),
  }),
  files({ fileName }) {
    const [stem, given] = splitExtension(fileName);
    const series = seriesPattern(stem);
    return series
      ? [series]
      : EXTENSIONS.filter((each) => (given ?? each).endsWith(each)).map((each) => `${stem}.${each}`);
  },
  rewind: ({ fileName }, context) => rewindSeries(splitExtension(fileName)[0], context),
  execute(input, properties, context) {
    const { size } = context;
    const name = properties.fileName;
    const [pattern] = splitExtension(name);
    const stem = outputPath(pattern, context);
    // A rank that holds nothing may not know the kind of the data.
    const knowsKind = size === 1 || isComposite(input) || !isEmpty(input);
    if (knowsKind) checkExtension(name, [extensionOf(input)], `its input, which is ${input.kind} data`);
    const encoder = encoderFor(properties, context);
    const data = withChosenArrays(input, properties, context);
    const layOut: LayOut = (chosen) => {
      if (!isParallel(name, size)) return serialFile(data, stem, chosen, context);
      onlyFor({ feature: "ParallelXML" });
      const parallel = context.feature<ParallelFeature>("ParallelXML", "Writing in pieces");
      return parallel.writePieces(data, stem, properties, chosen, context);
    };
    const background = context.run.background as BackgroundWriter | undefined;
    if (background) return background.write(layOut, encoder, properties, stem, pattern, context);
    const file = layOut(encoder);
    if (file) recordStep(pattern, writeDocument(stem, file, encoder), context);
  },
});

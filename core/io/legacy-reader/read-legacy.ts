// Reads legacy VTK files (.vtk), of versions 1 to 5.1.

import { MAX_BLOCK_DEPTH } from "../../data/check.ts";
import { type DataObject, isComposite, type Leaf, type MultiBlock } from "../../data/dataset.ts";
import type { ByteSource } from "../byte-source.ts";
import { checkedContent } from "../check-content.ts";
import { LEGACY_KINDS } from "../legacy-names.ts";
import { fromLegacyCells } from "../legacy-shapes.ts";
import { ignore, type Reading, type Warn } from "../reading.ts";
import { statedTime, TIME_ARRAYS } from "../stated-time.ts";
import { readField } from "./attributes.ts";
import { readAmr, readBlocks } from "./composite.ts";
import { readLeaf } from "./leaf.ts";
import { LegacyStream } from "./stream.ts";

const LEAVES = new Map(Object.entries(LEGACY_KINDS).map(([kind, name]) => [name, kind as Leaf["kind"]]));
const TREES = new Map<string, MultiBlock["kind"]>([
  ["MULTIBLOCK", "multiblock"],
  ["MULTIPIECE", "multipiece"],
  ["PARTITIONED_COLLECTION", "multiblock"],
  ["PARTITIONED", "multipiece"],
]);

/** The first line, after any byte-order marks. `\xc2` is the first byte of a no-break space, and `\s` has the second. */
const SIGNATURE =
  /^(?:\xef\xbb\xbf|\s)*#[\s\xc2]*vtk[\s\xc2]+datafile(?:[\s\xc2]+version[\s\xc2]*(\d+(?:\.\d+)?)?)?[^\r\n]*/i;
/** The title may be empty or missing, and may itself be the word "binary". */
const TITLE_AND_ENCODING = /^(?:\s*\S[^\r\n]*[\r\n])?\s*(ascii|binary)(?!\S)/i;

export function isLegacy(head: string): boolean {
  return SIGNATURE.test(head);
}

function readHeader(stream: LegacyStream): void {
  const signature = stream.ahead(SIGNATURE);
  if (!signature) throw stream.problem('This block does not open with "# vtk DataFile".');
  stream.position += signature[0].length;
  stream.version = Number(signature[1] ?? 0);
  const rest = stream.ahead(TITLE_AND_ENCODING);
  if (!rest) {
    const remedy = "The second line is a title, and the third is ASCII or BINARY.";
    throw stream.problem("The header does not say how values are stored.", remedy);
  }
  stream.position += rest[0].length;
  stream.binary = rest[1].toUpperCase() === "BINARY";
}

function readObject(stream: LegacyStream, depth: number, warn: Warn): DataObject {
  if (depth > MAX_BLOCK_DEPTH)
    throw stream.problem(`Blocks are nested more than ${MAX_BLOCK_DEPTH} deep.`, "Flatten them.");
  const end = depth > 0 ? "ENDCHILD" : "";
  readHeader(stream);
  if (stream.expect("DATASET", "FIELD") === "FIELD") {
    const fieldData = readField(stream);
    const rest = readLeaf(stream, "table", end);
    return { ...rest, fieldData: [...fieldData, ...rest.fieldData] };
  }
  const name = stream.expect(...LEAVES.keys(), ...TREES.keys(), "OVERLAPPING_AMR");
  const [leaf, tree] = [LEAVES.get(name), TREES.get(name)];
  if (leaf) {
    const data = readLeaf(stream, leaf, end);
    return data.kind === "unstructured" ? fromLegacyCells(data, stream.version) : data;
  }
  const readChild = (): DataObject =>
    checkedContent(readObject(stream, depth + 1, warn), stream.source.file, warn);
  const data = tree ? readBlocks(stream, tree, readChild) : readAmr(stream, readChild);
  const last = stream.keyword();
  if (last === end) return data;
  throw stream.unexpected(last, [end || "FIELD"]);
}

export function readLegacy(source: ByteSource, { warn = ignore }: Partial<Reading> = {}): DataObject {
  return readObject(new LegacyStream(source), 0, warn);
}

function timeWithin(data: DataObject | null): number | undefined {
  const first = data && isComposite(data) ? data.blocks.find((block) => block.data) : undefined;
  return statedTime(data?.fieldData ?? []) ?? (first && timeWithin(first.data));
}

/** The time that a file states. It usually follows the DATASET line, and then the rest is not read. */
export function readLegacyTimes(source: ByteSource): number[] {
  const stream = new LegacyStream(source);
  readHeader(stream);
  if (stream.accept("DATASET")) stream.word();
  const early = stream.accept("FIELD") ? statedTime(readField(stream)) : undefined;
  const mayBeLater =
    early === undefined && TIME_ARRAYS.some((name) => source.indexOf(name, stream.position) >= 0);
  const time = mayBeLater ? timeWithin(readLegacy(source)) : early;
  return time === undefined ? [] : [time];
}

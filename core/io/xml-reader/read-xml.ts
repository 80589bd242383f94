// Tells the types of VTK XML file apart.

import { existsSync } from "node:fs";
import { mergeArrays } from "../../data/attributes.ts";
import { leavesOf } from "../../data/composite.ts";
import type { DataObject, Extent, Leaf } from "../../data/dataset.ts";
import { quote } from "../../diagnostics/problem.ts";
import { groupBy } from "../../kernels/pieces/groups.ts";
import { shareOf } from "../../kernels/pieces/share.ts";
import type { ByteSource } from "../byte-source.ts";
import { checkedContent } from "../check-content.ts";
import type { Dealer, Joining, PieceList, Reading, Warn } from "../reading.ts";
import { statedTime, TIME_ARRAYS } from "../stated-time.ts";
import { XML_TYPES } from "../xml-names.ts";
import { ArrayReader } from "./arrays.ts";
import { namedFile, readCollection, type SeriesStep } from "./collection.ts";
import { needsAllBlocks, type ReadPart, readAmr, readMultiBlock } from "./composite.ts";
import { parseElements, tagsOf, type XmlElement } from "./elements.ts";
import { joinPieces } from "./join-pieces.ts";
import { fieldArraysOf, readFieldData, readPiece, readPlacement } from "./piece.ts";
import { keepOneTime, timesOf } from "./times.ts";
import { upgrade } from "./upgrade.ts";

const KINDS = Object.keys(XML_TYPES) as Leaf["kind"][];

export function isXml(head: string): boolean {
  return /^\s*</.test(head);
}

/** The root, and the element that its type names. Some writers mix up the serial and the parallel name. */
function openDocument(
  source: ByteSource,
  isEnough?: (closed: XmlElement) => boolean,
): [XmlElement, XmlElement] {
  const root = parseElements(source, isEnough);
  if (root.name !== "VTKFile") {
    throw root.problem(
      `This is XML, but it opens with ${quote(root.name)}, not "VTKFile".`,
      "Name a VTK file.",
    );
  }
  const type = root.keyword("type") ?? root.children[0]?.name ?? "";
  const content = root.child(type) ?? root.child(`P${type}`) ?? root.child(type.replace(/^P(?=[A-Z])/, ""));
  if (content) return [root, content];
  throw root.problem(`The file's type is ${quote(type)}, but it has no such element.`, "Correct the type.");
}

/** The steps of a `.pvd`. Any other type of file has none. */
export function readXmlSeries(source: ByteSource, warn: Warn): SeriesStep[] | undefined {
  if (!/<Collection[\s/>]/.test(source.window(0, source.size).toString("latin1"))) return undefined;
  const names: string[] = [];
  for (const tag of tagsOf(source)) if ("element" in tag && names.push(tag.element.name) === 2) break;
  return names.join() === "VTKFile,Collection" ? readCollection(source, warn) : undefined;
}

const isTime = (array: XmlElement): boolean => TIME_ARRAYS.includes(array.attributes.get("Name") ?? "");

/** The first file that a summary or a composite names. */
function firstNamed(parent: XmlElement): string | undefined {
  for (const child of parent.children) {
    const file = namedFile(child, "Source") ?? namedFile(child, "file") ?? firstNamed(child);
    if (file) return file;
  }
  return undefined;
}

/** The times that a file states, or else the first file that it names. It reads no further than it must. */
export function readXmlTimes(source: ByteSource): number[] | string {
  const isInlineTime = (array: XmlElement): boolean =>
    array.attributes.get("Name") === TIME_ARRAYS[0] && array.keyword("format")?.toLowerCase() !== "appended";
  const [root, content] = openDocument(
    source,
    (closed) => closed.name === "FieldData" && closed.children.some(isInlineTime),
  );
  const several = timesOf(content);
  if (several.length > 0) return several;
  const elements = [root, content, ...content.all("Piece")].flatMap(fieldArraysOf).filter(isTime);
  const time = statedTime(readFieldData(new ArrayReader(root), root, elements));
  return time === undefined ? (firstNamed(content) ?? []) : [time];
}

/** As in VTK, a grid with no `Piece` is its own only piece. */
function readSerial(
  arrays: ArrayReader,
  kind: Leaf["kind"],
  grid: XmlElement,
  version: number,
  joining: Joining,
): DataObject {
  const pieces = (grid.child("Piece") ? grid.all("Piece") : [grid]).map((piece) => {
    const leaf = upgrade(readPiece(arrays, kind, grid, piece), version);
    return piece === grid ? { ...leaf, fieldData: [] } : leaf;
  });
  return joinPieces(
    pieces.length > 1 ? pieces.map((piece) => checkedContent(piece, grid.source.file, joining.warn)) : pieces,
    grid,
    joining,
  );
}

/** The summary says where an image lies, whatever its pieces say. */
function listPieces(
  kind: Leaf["kind"],
  summary: XmlElement,
  readPart: ReadPart,
  joining: Joining,
): PieceList {
  // A structured file may be listed for each of several extents, and reading it once gives them all.
  const listed = summary.all("Piece");
  const bySource = new Map(listed.map((piece) => [piece.keyword("Source"), piece]));
  const isStructured = summary.keyword("WholeExtent");
  const twice = listed.find(
    (piece) => piece.keyword("Source") && bySource.get(piece.keyword("Source")) !== piece,
  );
  if (twice && !isStructured) {
    joining.warn("repeated piece", () =>
      twice.problem("This piece is listed twice. It counts once.", "Remove one entry."),
    );
  }
  const read = (piece: XmlElement): Leaf[] =>
    leavesOf(readPart(piece, "Source")).map((leaf) => {
      if (leaf.kind !== kind)
        throw piece.problem(`This piece is ${leaf.kind} data, not ${kind}.`, "Name another file.");
      return leaf.kind === "image" && summary.keyword("Spacing")
        ? { ...leaf, ...readPlacement(summary) }
        : leaf;
    });
  const entries = groupBy(listed, (piece) => piece.keyword("Source"));
  const extentsOf = (source: string | undefined): Extent[] =>
    (entries.get(source) ?? []).flatMap((entry) => {
      const extent = entry.keyword("Extent")?.trim().split(/\s+/).map(Number);
      return extent?.length === 6 && extent.every(Number.isInteger) ? [extent as unknown as Extent] : [];
    });
  return {
    files: Array.from(bySource, ([source, piece]) => ({
      extents: extentsOf(source),
      read: () => read(piece),
    })),
    join(pieces) {
      if (pieces.length === 0) throw summary.problem("This file lists no piece.", "Write it again.");
      return joinPieces(pieces, summary, joining);
    },
  };
}

/** All of a file's data, or just the share that its dealer gave. */
type Content = { readonly data: DataObject; readonly isDealt?: boolean };

function readParallel(list: PieceList, dealer: Dealer | undefined): Content {
  const data = dealer?.dealPieces(list);
  return data ? { data, isDealt: true } : { data: list.join(list.files.flatMap(({ read }) => read())) };
}

function namedBlocks(parent: XmlElement): XmlElement[] {
  return parent.children.flatMap((child) =>
    child.name === "DataSet" ? (namedFile(child, "file") ? [child] : []) : namedBlocks(child),
  );
}

function readComposite(
  content: XmlElement,
  isAmr: boolean,
  readPart: ReadPart,
  dealer: Dealer | undefined,
): Content {
  const read = isAmr ? readAmr : readMultiBlock;
  const blocks = dealer ? namedBlocks(content) : [];
  if (!dealer || blocks.length < 2 || (isAmr && needsAllBlocks(content, blocks)))
    return { data: read(content, readPart) };
  const dealt = dealer.dealBlocks(blocks.map((block) => () => readPart(block, "file")));
  const parts = new Map(blocks.map((block, at) => [block, dealt[at]]));
  return { data: read(content, (block) => parts.get(block) ?? null), isDealt: true };
}

function readContent(
  arrays: ArrayReader,
  root: XmlElement,
  content: XmlElement,
  readPart: ReadPart,
  joining: Joining,
  dealer: Dealer | undefined,
): Content {
  const type = content.name;
  for (const kind of KINDS) {
    const [serial] = XML_TYPES[kind];
    if (type !== serial && type !== `P${serial}`) continue;
    const isSummary = type !== serial || content.child("Piece")?.keyword("Source");
    if (isSummary) return readParallel(listPieces(kind, content, readPart, joining), dealer);
    return {
      data: readSerial(arrays, kind, content, Number.parseFloat(root.keyword("version") ?? "0.1"), joining),
    };
  }
  const isAmr = /^vtk((Non)?OverlappingAMR|HierarchicalBoxDataSet)$/.test(type);
  if (isAmr || /^vtk(MultiBlockDataSet|PartitionedDataSet(Collection)?)$/.test(type))
    return readComposite(content, isAmr, readPart, dealer);
  throw content.problem(`Files of the type ${quote(type)} cannot be read.`, "Save the data as another type.");
}

/** The share that is asked for, checked. */
export function readXml(source: ByteSource, { readFile, timeIndex, share, ...joining }: Reading): DataObject {
  const [root, content] = openDocument(source);
  keepOneTime(content, timeIndex);
  const arrays = new ArrayReader(root);
  const readPart: ReadPart = (element, attribute) => {
    const file = namedFile(element, attribute);
    if (!file) return null;
    if (existsSync(file)) return readFile(file);
    throw element.problem(`The file ${file} is missing.`, "Copy it too: it belongs to this one.");
  };
  const { data, isDealt } = readContent(arrays, root, content, readPart, joining, share.dealer);
  const own = [content, root].flatMap((parent) => readFieldData(arrays, parent));
  const checked = checkedContent(
    { ...data, fieldData: mergeArrays(data.fieldData, own) },
    source.file,
    joining.warn,
  );
  return isDealt ? checked : shareOf(checked, share.rank, share.size);
}

// Tells the types of VTK XML file apart.

import { existsSync } from "node:fs";
import { mergeArrays } from "../../data/attributes.ts";
import { leavesOf } from "../../data/composite.ts";
import type { DataObject, Leaf } from "../../data/dataset.ts";
import { quote } from "../../diagnostics/problem.ts";
import type { ByteSource } from "../byte-source.ts";
import { checkContent } from "../check-content.ts";
import { XML_TYPES } from "../xml-names.ts";
import { ArrayReader } from "./arrays.ts";
import { namedFile, readCollection, type SeriesStep } from "./collection.ts";
import { type ReadPart, readAmr, readMultiBlock } from "./composite.ts";
import { parseElements, type XmlElement } from "./elements.ts";
import { joinPieces } from "./join-pieces.ts";
import { readFieldData, readPiece, readPlacement } from "./piece.ts";
import { upgrade } from "./upgrade.ts";

const KINDS = Object.keys(XML_TYPES) as Leaf["kind"][];

export function isXml(head: string): boolean {
  return /^\s*</.test(head);
}

/** The root, and the element that its type names. */
function openDocument(source: ByteSource): [XmlElement, XmlElement] {
  const root = parseElements(source);
  if (root.name !== "VTKFile") {
    throw root.problem(
      `This is XML, but it opens with ${quote(root.name)}, not "VTKFile".`,
      "Name a VTK file.",
    );
  }
  const type = root.keyword("type") ?? root.children[0]?.name ?? "";
  const content = root.child(type);
  if (content) return [root, content];
  throw root.problem(`The file's type is ${quote(type)}, but it has no such element.`, "Correct the type.");
}

/** The steps of a `.pvd`. Any other type of file has none. */
export function readXmlSeries(source: ByteSource): SeriesStep[] | undefined {
  if (!/<Collection[\s/>]/.test(source.window(0, source.size).toString("latin1"))) return undefined;
  const [, content] = openDocument(source);
  return content.name === "Collection" ? readCollection(content) : undefined;
}

/** As in VTK, a grid with no `Piece` is its own only piece. */
function readSerial(arrays: ArrayReader, kind: Leaf["kind"], grid: XmlElement, version: number): DataObject {
  const pieces = (grid.child("Piece") ? grid.all("Piece") : [grid]).map((piece) => {
    const leaf = upgrade(readPiece(arrays, kind, grid, piece), version);
    return piece === grid ? { ...leaf, fieldData: [] } : leaf;
  });
  if (pieces.length > 1) for (const piece of pieces) checkContent(piece, grid.source.file);
  return joinPieces(pieces);
}

/** The summary says where an image lies, whatever its pieces say. */
function readParallel(kind: Leaf["kind"], summary: XmlElement, readPart: ReadPart): DataObject {
  // A structured file may be listed for each of several extents, and reading it once gives them all.
  const listed = summary.all("Piece");
  const bySource = new Map(listed.map((piece) => [piece.keyword("Source"), piece]));
  const pieces = (summary.keyword("WholeExtent") ? [...bySource.values()] : listed).flatMap((piece) =>
    leavesOf(readPart(piece, "Source")).map((leaf) => {
      if (leaf.kind !== kind)
        throw piece.problem(`This piece is ${leaf.kind} data, not ${kind}.`, "Name another file.");
      return leaf.kind === "image" && summary.keyword("Spacing")
        ? { ...leaf, ...readPlacement(summary) }
        : leaf;
    }),
  );
  if (pieces.length === 0) throw summary.problem("This file lists no piece.", "Write it again.");
  return joinPieces(pieces);
}

function readContent(
  arrays: ArrayReader,
  root: XmlElement,
  content: XmlElement,
  readPart: ReadPart,
): DataObject {
  const type = content.name;
  for (const kind of KINDS) {
    const [serial] = XML_TYPES[kind];
    if (type === serial)
      return readSerial(arrays, kind, content, Number.parseFloat(root.keyword("version") ?? "0.1"));
    if (type === `P${serial}`) return readParallel(kind, content, readPart);
  }
  if (/^vtk(MultiBlockDataSet|PartitionedDataSet(Collection)?)$/.test(type))
    return readMultiBlock(content, readPart);
  if (/^vtk((Non)?OverlappingAMR|HierarchicalBoxDataSet)$/.test(type)) return readAmr(content, readPart);
  throw content.problem(`Files of the type ${quote(type)} cannot be read.`, "Save the data as another type.");
}

/** `readFile` reads a file that this one names. */
export function readXml(source: ByteSource, readFile: (file: string) => DataObject): DataObject {
  const [root, content] = openDocument(source);
  const arrays = new ArrayReader(root);
  const data = readContent(arrays, root, content, (element, attribute) => {
    const file = namedFile(element, attribute);
    if (!file) return null;
    if (existsSync(file)) return readFile(file);
    throw element.problem(`The file ${file} is missing.`, "Copy it too: it belongs to this one.");
  });
  const own = [content, root].flatMap((parent) => readFieldData(arrays, parent));
  return { ...data, fieldData: mergeArrays(data.fieldData, own) };
}

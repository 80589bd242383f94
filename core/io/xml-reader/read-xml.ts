// Tells the types of VTK XML file apart.
import type { DataObject, Leaf } from "../../data/dataset.ts";
import { quote } from "../../diagnostics/problem.ts";
import type { ByteSource } from "../byte-source.ts";
import { XML_TYPES } from "../xml-names.ts";
import { ArrayReader } from "./arrays.ts";
import { namedFile, readCollection, type SeriesStep } from "./collection.ts";
import { type ReadPart, readAmr, readMultiBlock } from "./composite.ts";
import { parseElements, type XmlElement } from "./elements.ts";
import { readFieldData, readPiece } from "./piece.ts";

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

/** `readFile` reads a file that this one names. */
export function readXml(source: ByteSource, readFile: (file: string) => DataObject): DataObject {
  const [root, content] = openDocument(source);
  const arrays = new ArrayReader(root);
  const readPart: ReadPart = (element, attribute) => {
    const file = namedFile(element, attribute);
    return file ? readFile(file) : null;
  };
  const type = content.name;
  const kind = KINDS.find((candidate) => XML_TYPES[candidate][0] === type);
  let data: DataObject;
  if (kind) data = readPiece(arrays, kind, content, content.all("Piece")[0]);
  else if (/^vtk(MultiBlockDataSet|PartitionedDataSet(Collection)?)$/.test(type))
    data = readMultiBlock(content, readPart);
  else if (/^vtk((Non)?OverlappingAMR|HierarchicalBoxDataSet)$/.test(type)) data = readAmr(content, readPart);
  else
    throw content.problem(
      `Files of the type ${quote(type)} cannot be read.`,
      "Save the data as another type.",
    );
  return {
    ...data,
    fieldData: [...readFieldData(arrays, content), ...readFieldData(arrays, root), ...data.fieldData],
  };
}

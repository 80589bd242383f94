// Encodes groups, datasets and the superblock as the HDF5 File Format Specification has them, in forms that HDF5 1.8 reads.
import { NUMERIC_TYPES, type ValueType } from "../../data/array.ts";
import { bytesOf } from "../../data/memory.ts";
import { refuse } from "../../diagnostics/problem.ts";
import { Draft, UNDEFINED } from "./draft.ts";

export const SIGNATURE = Buffer.from("\x89HDF\r\n\x1a\n", "latin1");
/** The children of a node of a chunk index. HDF5's usual 64 would cost each small dataset 2 kB. */
export const FAN_OUT = 16;

const DATASPACE = 0x01;
const LINK_INFO = 0x02;
const DATATYPE = 0x03;
const FILL_VALUE = 0x05;
const LINK = 0x06;
const LAYOUT = 0x08;
const GROUP_INFO = 0x0a;
const FILTERS = 0x0b;
const ATTRIBUTE = 0x0c;
const TREE_SIZES = 0x13;
const ATTRIBUTE_INFO = 0x15;

const SUPERBLOCK_BYTES = 48;
const LARGEST_MESSAGE = 0xffff;
const UTF8 = 1;

/** Text, one integer, or a list of integers or of floats. */
export type Attribute = string | number | readonly number[] | { readonly floats: readonly number[] };
export type Attributes = Readonly<Record<string, Attribute>>;

/** A name, and the address of an object or the path that a soft link stands for. */
export type Link = readonly [name: string, target: number | string];

export interface DatasetHeader {
  readonly type: ValueType;
  readonly shape: readonly number[];
  /** The first dimension has no limit. */
  readonly grows: boolean;
  readonly chunk: readonly number[];
  /** The address of its chunk index. */
  readonly index: number;
  /** Deflate's level, or 0. */
  readonly level: number;
}

/** A text is held as its length, and its place in a heap. */
export function widthOf(type: ValueType): number {
  return type === "String" ? 16 : NUMERIC_TYPES[type].BYTES_PER_ELEMENT;
}

function addType(draft: Draft, type: ValueType): void {
  const width = widthOf(type);
  const bits = 8 * width;
  if (type === "String") {
    // It is declared as ASCII and holds UTF-8, since VTK reads no other text.
    addType(draft.integers(1, 0x19, 1, 0, 0).integers(4, width), "UInt8");
  } else if (type.startsWith("Float")) {
    const exponent = width === 4 ? 8 : 11;
    const mantissa = bits - 1 - exponent;
    draft.integers(1, 0x11, 0x20, bits - 1, 0).integers(4, width);
    draft.integers(2, 0, bits).integers(1, mantissa, exponent, 0, mantissa);
    draft.integers(4, 2 ** (exponent - 1) - 1);
  } else {
    const sign = type.startsWith("Int") ? 8 : 0;
    draft.integers(1, 0x10, sign, 0, 0).integers(4, width).integers(2, 0, bits);
  }
}

function addSpace(draft: Draft, shape: readonly number[], grows = false): void {
  draft.integers(1, 2, shape.length, Number(grows), Number(shape.length > 0)).integers(8, ...shape);
  if (grows) draft.integers(8, ...shape.with(0, UNDEFINED));
}

function addMessage(draft: Draft, type: number, fill: () => unknown): void {
  const setSize = draft.integers(1, type).size(2);
  draft.zeros(1);
  fill();
  if (setSize(1) > LARGEST_MESSAGE) refuse("HDF5 holds no name of over 65,000 bytes", "Shorten it");
}

function addAttribute(draft: Draft, name: string, value: Attribute): void {
  const [type, space, data] = [new Draft(0), new Draft(0), new Draft(0)];
  if (typeof value === "string") {
    const { length } = data.add(value).bytes;
    const padding = 1;
    type.integers(1, 0x13, padding | (length > value.length ? UTF8 << 4 : 0), 0, 0).integers(4, length);
    addSpace(space, []);
  } else if (typeof value === "object" && "floats" in value) {
    data.add(bytesOf(Float64Array.from(value.floats)));
    addType(type, "Float64");
    addSpace(space, [value.floats.length]);
  } else {
    data.integers(8, ...[value].flat());
    addType(type, "Int64");
    addSpace(space, typeof value === "number" ? [] : [value.length]);
  }
  addMessage(draft, ATTRIBUTE, () => {
    draft.integers(1, 3, 0).integers(2, name.length + 1, type.end, space.end);
    draft.zeros(1).add(`${name}\0`).add(type.bytes).add(space.bytes).add(data.bytes);
  });
}

/** Returns the object's address. */
function addObject(draft: Draft, attributes: Attributes, addMessages: () => void): number {
  const address = draft.end;
  const setSize = draft.add("OHDR").integers(1, 2, 2).size(4);
  addMessages();
  const named = Object.entries(attributes);
  if (named.length > 0)
    addMessage(draft, ATTRIBUTE_INFO, () => draft.zeros(2).integers(8, UNDEFINED, UNDEFINED));
  for (const [name, value] of named) addAttribute(draft, name, value);
  setSize();
  draft.seal(address);
  return address;
}

function addLink(draft: Draft, [name, target]: Link, order: number): void {
  const addText = (text: string): Draft => draft.integers(2, Buffer.byteLength(text)).add(text);
  const isSoft = typeof target === "string";
  // The flags announce a length of two bytes, a type, an order and an encoding.
  draft.integers(1, 1, 0x1d, Number(isSoft)).integers(8, order).integers(1, UTF8);
  addText(name);
  if (isSoft) addText(target);
  else draft.integers(8, target);
}

/** A group keeps its links in their order, on which VTK's blocks depend. */
export function addGroup(draft: Draft, links: readonly Link[], attributes: Attributes): number {
  return addObject(draft, attributes, () => {
    addMessage(draft, LINK_INFO, () =>
      draft.integers(1, 0, 3).integers(8, links.length, UNDEFINED, UNDEFINED, UNDEFINED),
    );
    addMessage(draft, GROUP_INFO, () => draft.zeros(2));
    for (const [order, link] of links.entries()) addMessage(draft, LINK, () => addLink(draft, link, order));
  });
}

export function addDataset(draft: Draft, header: DatasetHeader, attributes: Attributes): number {
  const { type, shape, grows, chunk, index, level } = header;
  const width = widthOf(type);
  return addObject(draft, attributes, () => {
    addMessage(draft, DATASPACE, () => addSpace(draft, shape, grows));
    addMessage(draft, DATATYPE, () => addType(draft, type));
    // Chunks are allocated one by one, and there is no fill value.
    addMessage(draft, FILL_VALUE, () => draft.integers(1, 3, 0x0b));
    addMessage(draft, LAYOUT, () => {
      draft.integers(1, 3, 2, chunk.length + 1).integers(8, index);
      draft.integers(4, ...chunk, width);
    });
    if (level === 0) return;
    // Shuffle, then deflate. Each is optional, and has one parameter.
    addMessage(draft, FILTERS, () => {
      draft.integers(1, 2, 2);
      draft.integers(2, 2, 1, 1).integers(4, width);
      draft.integers(2, 1, 1, 1).integers(4, level);
    });
  });
}

/** The start of a file of `size` bytes: the superblock, and an extension that states `FAN_OUT`. */
export function superblock(root: number, size: number): Draft {
  const draft = new Draft(0).add(SIGNATURE).integers(1, 2, 8, 8, 0);
  draft.integers(8, 0, SUPERBLOCK_BYTES, size, root).seal(0);
  addObject(draft, {}, () =>
    addMessage(draft, TREE_SIZES, () => draft.zeros(1).integers(2, FAN_OUT / 2, 16, 4)),
  );
  return draft;
}

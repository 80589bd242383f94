// Writes the leaves that ranks hold, alone or several to a file.
import { dataArray } from "../../data/array.ts";
import { arraysOf, findArray, withArrays } from "../../data/attributes.ts";
import { cellCount, extentAround, pointCount, startApart } from "../../data/counts.ts";
import { type DataObject, type Extent, isComposite, isStructured, type Leaf } from "../../data/dataset.ts";
import { GHOST_ARRAY, ownedExtent } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { groupBy } from "../../kernels/pieces/groups.ts";
import { pack, unpack } from "../../parallel/pack.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import type { Chunk, Produce } from "../output-file.ts";
import { describeArray, writeDocument, writeNode } from "./document.ts";
import type { Encoder } from "./encoder.ts";
import type { XmlAttributes, XmlElement, XmlNode } from "./markup.ts";
import { leafFile } from "./piece.ts";

/** What a summary needs to know of a leaf, or of a file of them. */
export interface Part {
  /** Where the leaf is in its composite. */
  readonly path: readonly number[];
  /** Its file's path from the summary, without the extension. */
  readonly stem: string;
  readonly extension: string;
  readonly type: string;
  readonly extent?: Extent;
  /** Its extent without ghost cells. */
  readonly owned?: Extent;
  /** An image's origin, spacing and direction. */
  readonly placement: XmlAttributes;
  /** Its arrays, as a summary declares them. */
  readonly sections: readonly XmlElement[];
}

export interface FullPart extends Part {
  readonly version?: string;
  readonly content: readonly [fieldData: XmlNode, piece: XmlNode];
}

/** Often only some ranks have ghosts, but the pieces of one grid must have the same arrays. Collective. */
export function withGhostMarksEverywhere(data: DataObject, ranks: Ranks): DataObject {
  const places = ["POINTS", "CELLS"] as const;
  const here = places.map((place) => Number(!!findArray(arraysOf(data, place), GHOST_ARRAY)));
  const anywhere = ranks.communicator.allReduce(here, "max");
  if (isComposite(data) || data.kind === "table") return data;
  return places.reduce((marked, place, at) => {
    if (!anywhere[at]) return marked;
    const arrays = arraysOf(data, place);
    const count = place === "POINTS" ? pointCount(data) : cellCount(data);
    const marks = findArray(arrays, GHOST_ARRAY) ?? dataArray(GHOST_ARRAY, ranks.zeros(Uint8Array, count));
    // Adding an array puts it last, so the order is the same on all ranks too.
    return withArrays(marked, place, marks);
  }, data);
}

export function partOf(leaf: Leaf, path: readonly number[], stem: string, memory: Memory): FullPart {
  const [extension, [grid], version] = leafFile(leaf, memory);
  const [type, { WholeExtent: _, ...placement }, content] = grid;
  const [, piece] = content;
  const [, , pieceSections] = piece;
  const sections = pieceSections
    .filter(([name]) => /Data|Points|Coordinates/.test(name))
    .map(
      ([name, roles, arrays]): XmlElement => [
        `P${name}`,
        roles,
        arrays.map((array) => ["PDataArray", describeArray(array)]),
      ],
    );
  const extents = isStructured(leaf) ? { extent: leaf.extent, owned: ownedExtent(leaf, memory) } : {};
  return { path, stem, extension, type, ...extents, placement, sections, version, content };
}

export function described({ version: _, content: __, ...part }: FullPart): Part {
  return part;
}

/** The box around the parts, if they are structured. */
export function unionOf(parts: readonly Part[], which: "extent" | "owned"): Extent | undefined {
  const extents = parts.flatMap((part) => (part[which] ? [part[which]] : []));
  return extents.length > 0 ? extentAround(extents) : undefined;
}

/** Says whether parts are alike and, if structured, have just as many cells as the box around them. */
export function areOneDataset(parts: readonly Part[], which: "extent" | "owned"): boolean {
  const signature = ({ path, type, placement, sections }: Part): string =>
    JSON.stringify([path, type, placement, sections]);
  const first = signature(parts[0]);
  const whole = unionOf(parts, which);
  if (whole) {
    const axes = [0, 2, 4].filter((at) => whole[at + 1] > whole[at]);
    const cellsIn = (extent = whole): number =>
      axes.reduce((cells, at) => cells * (extent[at + 1] - extent[at]), 1);
    if (parts.reduce((sum, part) => sum + cellsIn(part[which]), 0) !== cellsIn(whole)) return false;
    if (!startApart(parts.map((part) => part[which] ?? whole).filter((extent) => cellsIn(extent) > 0)))
      return false;
  }
  return parts.every((part) => signature(part) === first);
}

/** What `produce` writes, in memory. */
export function collect(produce: Produce): Uint8Array {
  const chunks: Buffer[] = [];
  const reserve = (): ((chunk: Chunk) => void) => {
    const at = chunks.length++;
    return (chunk) => {
      chunks[at] = Buffer.from(chunk);
    };
  };
  produce({ reserve, write: (chunk) => reserve()(chunk) });
  return Buffer.concat(chunks);
}

/**
 * Moves the parts of each group of neighbouring ranks to its first. Each rank compresses its own, unless arrays are
 * appended: their offsets are known only where the file is written. Collective.
 */
export function aggregate(
  parts: readonly FullPart[],
  groups: number,
  encoder: Encoder,
  ranks: Ranks,
): FullPart[] {
  const { rank, size } = ranks.communicator;
  const leader = Math.ceil((Math.floor((rank * groups) / size) * size) / groups);
  const encodeNode = (node: XmlNode) => collect((output) => writeNode(output, node, encoder));
  const encode = (part: FullPart) =>
    encoder.finish ? part : { ...part, content: part.content.map(encodeNode) };
  const outgoing = new Map(rank === leader ? [] : [[leader, pack(parts.map(encode), ranks)]]);
  const received = ranks.communicator.exchange(outgoing);
  return [...(rank === leader ? parts : []), ...[...received.values()].flatMap(unpack<FullPart[]>)];
}

/** Parts in runs that can each be one file. A run that cannot is halved. */
function runsOf(parts: readonly FullPart[]): (readonly FullPart[])[] {
  // VTK reads only the last piece of a table.
  if (parts.length === 1 || (parts[0].type !== "Table" && areOneDataset(parts, "extent"))) return [parts];
  const half = Math.ceil(parts.length / 2);
  return [...runsOf(parts.slice(0, half)), ...runsOf(parts.slice(half))];
}

/**
 * Writes parts under `folder`, and describes the files. Neighbours that are one dataset share a file. With
 * `areOneGrid`, all do: if they leave gaps in the box around them, that file is described once for each of them.
 */
export function writeParts(
  parts: readonly FullPart[],
  areOneGrid: boolean,
  folder: string,
  encoder: Encoder,
): Part[] {
  const leaves = [...groupBy(parts, ({ path }) => path.join()).values()];
  return (areOneGrid ? leaves : leaves.flatMap(runsOf)).flatMap((pieces) => {
    const first = described(pieces[0]);
    const extent = unionOf(pieces, "extent");
    const children = [pieces[0].content[0], ...pieces.map((piece) => piece.content[1])];
    const root: XmlElement = [first.type, { WholeExtent: extent, ...first.placement }, children];
    const version = pieces.find((piece) => piece.version)?.version;
    writeDocument(`${folder}/${first.stem}`, [first.extension, [root], version], encoder);
    return pieces.length === 1 || areOneDataset(pieces, "extent")
      ? { ...first, extent, owned: unionOf(pieces, "owned") }
      : pieces.map(({ extent, owned }) => ({ ...first, extent, owned }));
  });
}

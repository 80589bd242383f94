import { basename, dirname } from "node:path";
import { leavesOf, mapLeaves } from "../../data/composite.ts";
import { pointDimensions } from "../../data/counts.ts";
import { type DataObject, isComposite, isStructured, type Leaf } from "../../data/dataset.ts";
import { isEmpty } from "../../data/empty.ts";
import { IDENTITY } from "../../data/points.ts";
import { cropGrid } from "../../kernels/meshes/subgrid.ts";
import { withLeaves } from "../../kernels/pieces/groups.ts";
import { holdingsOf } from "../../kernels/pieces/holdings.ts";
import { extentOfOwnCells, isRagged } from "../../kernels/pieces/own-cells.ts";
import { gather } from "../../parallel/gather.ts";
import type { Context } from "../../pipeline/context.ts";
import type { Feature } from "../../pipeline/feature.ts";
import { compositeFile, type ListLeaf, PIECES } from "./composite.ts";
import type { XmlFile } from "./document.ts";
import type { Encoder } from "./encoder.ts";
import type { XmlElement } from "./markup.ts";
import {
  aggregate,
  areOneDataset,
  described,
  type FullPart,
  type Part,
  partOf,
  unionOf,
  withGhostMarksEverywhere,
  writeParts,
} from "./parts.ts";
import { withRowsGathered } from "./tables.ts";

/** How the pieces are spread over files and folders. */
interface Layout {
  readonly numberOfFiles: number | undefined;
  readonly useSubdirectory: boolean;
}

export interface ParallelFeature extends Feature {
  readonly feature: "ParallelXML";
  /** @internal Writes this rank's leaves under names that start with `stem`, and gives the first rank their summary. Collective. */
  writePieces(
    input: DataObject,
    stem: string,
    layout: Layout,
    encoder: Encoder,
    context: Context,
  ): XmlFile | undefined;
}

/** An empty leaf may lack arrays, so it is written only if no rank has any other. Collective. */
function partsOf(input: DataObject, prefix: string, context: Context): FullPart[] {
  const { rank, communicator } = context;
  const [anyData] = communicator.allReduce([Number(!leavesOf(input).every(isEmpty))], "max");
  const parts: FullPart[] = [];
  mapLeaves(withGhostMarksEverywhere(input, context), (leaf, { path }) => {
    const stem = [prefix, ...path, rank].join("_");
    if (anyData ? !isEmpty(leaf) : rank === 0) parts.push(partOf(leaf, path, stem, context));
    return leaf;
  });
  return parts;
}

/** In one file, a later piece's ghost cells would be read over their owners, so structured pieces go without. Collective. */
function withoutGhostLayers(input: DataObject, context: Context): DataObject {
  const cropped = new Map<number, Leaf>();
  for (const { pieces, sharers } of holdingsOf(input, context)) {
    // The ghosts of a block that is one piece are all that ties it to the others.
    if (sharers.communicator.size === 1) continue;
    for (const { index, data } of pieces)
      if (isStructured(data) && !isRagged(data, context))
        cropped.set(index, cropGrid(data, extentOfOwnCells(data, context), context));
  }
  return withLeaves(input, cropped);
}

/** ParaView 5.11 ignores the direction of a .pvti, and would show the image in the wrong place. */
function isTurned({ placement: { Direction = IDENTITY } }: Part): boolean {
  return String(Direction) !== String(IDENTITY);
}

/** Whether the parts of all ranks will have a `p` form as their summary, and do not overlap. Collective. */
function isOneGridEverywhere(input: DataObject, own: readonly FullPart[], context: Context): boolean {
  if (isComposite(input)) return false;
  const all = gather(own.map(described), context).flat();
  const isOne = context.rank === 0 && !isTurned(all[0]) && areOneDataset(all, "extent");
  return context.communicator.allReduce([Number(isOne)], "max")[0] > 0;
}

/** Pieces list the extents that they own. Otherwise ParaView may take a cell from a ghost layer, and hide it. */
function parallelFile(parts: readonly Part[]): XmlFile {
  const [{ extension, type, placement, sections }] = parts;
  const whole = unionOf(parts, "owned");
  // VTK wants a piece that covers even an empty extent, and finds that one does only if it has those ends swapped.
  const isVoid = whole && pointDimensions(whole).includes(0);
  const pieces = parts.map(
    ({ owned, stem }): XmlElement => [
      "Piece",
      { Extent: isVoid ? [-1, 0, -1, 0, -1, 0] : owned, Source: `${stem}.${extension}` },
    ],
  );
  // ParaView 5.11 would crash as it copied the arrays of such a piece.
  const declared = sections.filter(([name]) => !(isVoid && name.endsWith("Data")));
  const attributes = { ...placement, WholeExtent: isVoid ? [0, -1, 0, -1, 0, -1] : whole, GhostLevel: 0 };
  return [`p${extension}`, [[`P${type}`, attributes, [...declared, ...pieces]]]];
}

/** A filter may have made blocks of a leaf that only other ranks hold, so a file counts for all above it too. */
function blocksFile(root: DataObject, parts: readonly Part[]): XmlFile {
  const filesUnder = new Map<string, string[]>();
  for (const { path, stem, extension } of parts) {
    for (let depth = 0; depth <= path.length; depth++) {
      const key = path.slice(0, depth).join();
      const files = filesUnder.get(key) ?? [];
      files.push(`${stem}.${extension}`);
      filesUnder.set(key, files);
    }
  }
  const filesAt = (path: readonly number[]): string[] => filesUnder.get(path.join()) ?? [];
  const listed = (files: string[]) => files.map((file, index): XmlElement => ["DataSet", { index, file }]);
  const listLeaf: ListLeaf = (attributes, path) => {
    const files = filesAt(path);
    return files.length > 1
      ? ["Piece", attributes, listed(files)]
      : ["DataSet", { ...attributes, file: files[0] }];
  };
  if (!isComposite(root)) return ["vtm", [["vtkMultiBlockDataSet", PIECES, listed(filesAt([]))]]];
  // AMR has no way to list a block that is split among ranks.
  const isSplit = parts.some(({ path }) => filesAt(path).length > 1);
  return compositeFile(root, listLeaf, !isSplit);
}

/** Lets XMLWriter run on several ranks, and write the `p` forms. */
export const ParallelXML: ParallelFeature = {
  feature: "ParallelXML",
  writePieces(input, stem, { numberOfFiles, useSubdirectory }, encoder, context) {
    const { rank, size } = context;
    const name = basename(stem);
    const prefix = useSubdirectory || isComposite(input) ? `${name}/${name}` : name;
    const groups = numberOfFiles && numberOfFiles < size ? numberOfFiles : undefined;
    const data = withRowsGathered(input, context);
    const own = partsOf(groups ? withoutGhostLayers(data, context) : data, prefix, context);
    const isOneGrid = !!groups && isOneGridEverywhere(input, own, context);
    const parts = groups ? aggregate(own, groups, encoder, context) : own;
    const files = gather(writeParts(parts, isOneGrid, dirname(stem), encoder), context).flat();
    if (input.kind === "table" && input.rowData.some(({ type }) => type === "String")) {
      context.warn(
        "ParaView cannot read columns of text through a .pvtt, and shows them empty.",
        "Open the piece that it lists, which holds all rows.",
      );
    }
    if (rank > 0) return undefined;
    if (numberOfFiles && !isOneGrid && files.length > numberOfFiles) {
      context.warn(
        `It writes ${files.length} files though "numberOfFiles" is ${numberOfFiles}, since only the pieces of one grid can share a file.`,
        "Put MergeBlocks before it.",
      );
    }
    if (isComposite(input) || isTurned(files[0])) return blocksFile(input, files);
    if (areOneDataset(files, "owned")) return parallelFile(files);
    context.warn(
      "The ranks' pieces are not one grid, so they are written as the blocks of a .vtm.",
      "Give all ranks the same arrays, and give structured pieces their extents in one grid.",
    );
    return blocksFile(input, files);
  },
};

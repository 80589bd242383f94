import { basename, dirname } from "node:path";
import { leavesOf, mapLeaves } from "../../data/composite.ts";
import { pointDimensions } from "../../data/counts.ts";
import { type DataObject, isComposite } from "../../data/dataset.ts";
import { isEmpty } from "../../data/empty.ts";
import { IDENTITY } from "../../data/points.ts";
import { gather } from "../../parallel/gather.ts";
import type { Context } from "../../pipeline/context.ts";
import type { Feature } from "../../pipeline/feature.ts";
import { compositeFile, type ListLeaf } from "./composite.ts";
import type { XmlFile } from "./document.ts";
import type { Encoder } from "./encoder.ts";
import type { XmlElement } from "./markup.ts";
import {
  aggregate,
  areOneDataset,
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
  if (!isComposite(root)) return ["vtm", [["vtkMultiBlockDataSet", {}, listed(filesAt([]))]]];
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
    const own = partsOf(
      withRowsGathered(input, context),
      useSubdirectory || isComposite(input) ? `${name}/${name}` : name,
      context,
    );
    const parts =
      numberOfFiles && numberOfFiles < size ? aggregate(own, numberOfFiles, encoder, context) : own;
    const files = gather(writeParts(parts, dirname(stem), encoder), context).flat();
    if (input.kind === "table" && input.rowData.some(({ type }) => type === "String")) {
      context.warn(
        "ParaView cannot read columns of text through a .pvtt, and shows them empty.",
        "Open the piece that it lists, which holds all rows.",
      );
    }
    if (rank > 0) return undefined;
    if (!isComposite(input)) {
      // ParaView 5.11 ignores the direction of a .pvti, and would show the image in the wrong place.
      const { Direction = IDENTITY } = files[0].placement;
      const isTurned = String(Direction) !== String(IDENTITY);
      if (isTurned) return blocksFile(input, files);
      if (areOneDataset(files, "owned")) return parallelFile(files);
      context.warn(
        "The ranks' pieces are not one grid, so they are written as the blocks of a .vtm.",
        "Give all ranks the same arrays, and give structured pieces their extents in one grid.",
      );
    }
    return blocksFile(input, files);
  },
};

// Makes one dataset of the pieces of a file, or of the files of a `p` form.
import type { DataArray } from "../../data/array.ts";
import { cellCount } from "../../data/counts.ts";
import {
  type DataObject,
  type Dataset,
  isStructured,
  type Leaf,
  type StructuredGrid,
  type Table,
} from "../../data/dataset.ts";
import { isEmpty } from "../../data/empty.ts";
import { DUPLICATE, GHOST_ARRAY } from "../../data/ghosts.ts";
import { heap } from "../../data/memory.ts";
import { appendArrays, appendFieldData } from "../../kernels/meshes/append.ts";
import { stitch } from "../../kernels/meshes/stitch.ts";
import { joinSeams } from "../../kernels/pieces/join-seams.ts";
import { hasBits } from "../../kernels/pieces/marks.ts";
import { joinMeshes, type Mesh } from "../../kernels/pieces/meshes.ts";
import type { Joining } from "../reading.ts";
import type { XmlElement } from "./elements.ts";

/** Is the same for lists with the same arrays, in any order. A list without ghost marks has no ghosts. */
export function signatureOf(arrays: readonly DataArray[]): string {
  return arrays
    .filter(({ name }) => name !== GHOST_ARRAY)
    .map(({ name, type, components }) => JSON.stringify([name, type, components]))
    .sort()
    .join();
}

function areAlike(lists: readonly (readonly DataArray[])[]): boolean {
  return new Set(lists.map(signatureOf)).size <= 1;
}

function joinTables(tables: readonly Table[]): Table | undefined {
  if (!areAlike(tables.map(({ rowData }) => rowData))) return undefined;
  const rows = tables.map(({ rowData }) => ({ arrays: rowData, count: rowData[0].tuples }));
  return { ...tables[0], rowData: appendArrays(rows, heap) };
}

function joinDatasets(
  pieces: readonly Dataset[],
  list: Pick<XmlElement, "problem">,
  { joinsSeams, warn }: Joining,
): Dataset | undefined {
  const cellData = pieces.filter((piece) => cellCount(piece) > 0).map((piece) => piece.cellData);
  if (!areAlike(pieces.map((piece) => piece.pointData)) || !areAlike(cellData)) return undefined;
  const [first] = pieces;
  if (isStructured(first)) return stitch(pieces as StructuredGrid[]);
  const joined = joinsSeams ? joinSeams(pieces, heap) : undefined;
  if (joinsSeams && !joined && !pieces.some((piece) => hasBits(piece, "CELLS", DUPLICATE, heap))) {
    warn("jump between pieces", () =>
      list.problem(
        "The pieces have different values on the points that they share, so those points stay apart.",
        "If the field has no jumps, put CleanToGrid first: surfaces have walls between the pieces otherwise.",
      ),
    );
  }
  return joined ?? joinMeshes(pieces as Mesh[], heap);
}

/** Joins the pieces of `list`, all of one kind. If that would lose an array or leave a gap, they stay apart, as a multipiece. */
export function joinPieces(
  pieces: readonly Leaf[],
  list: Pick<XmlElement, "problem">,
  joining: Joining,
): DataObject {
  const filled = pieces.filter((piece) => !isEmpty(piece));
  const [first = pieces[0]] = filled;
  const fieldData = appendFieldData(pieces);
  if (filled.length < 2) return { ...first, fieldData };
  const joined =
    first.kind === "table" ? joinTables(filled as Table[]) : joinDatasets(filled as Dataset[], list, joining);
  return joined
    ? { ...joined, fieldData }
    : { kind: "multipiece", blocks: filled.map((data) => ({ data })), fieldData };
}

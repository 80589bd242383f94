// Tells a mesh that is the same as before from one that is not, by all of its bytes.
import { type DataArray, dataArray } from "../../data/array.ts";
import { type CellArray, type Dataset, isStructured, POLY_PARTS } from "../../data/dataset.ts";
import { bytesOf, heap } from "../../data/memory.ts";
import { interleaved } from "../../data/values.ts";
import { tupleRange } from "../../kernels/meshes/append.ts";
import { builtIn } from "../../platform/built-in.ts";

/** An array that does not lie interleaved is copied this many tuples at a time. */
const TUPLES_AT_ONCE = 1 << 16;

export interface MeshDigests {
  readonly pointsDigest: string;
  readonly cellsDigest: string;
}

/** `more` is any plain data that counts too. */
export function digestOf(arrays: readonly DataArray[], more?: unknown): string {
  const hash = builtIn("crypto").createHash("sha1");
  hash.update(JSON.stringify([more, arrays.map(({ type, tuples }) => [type, tuples])]));
  for (const array of arrays) {
    for (let start = 0; start < array.tuples; start += TUPLES_AT_ONCE) {
      const values = interleaved(
        tupleRange(array, start, Math.min(start + TUPLES_AT_ONCE, array.tuples)),
        heap,
      );
      hash.update(ArrayBuffer.isView(values) ? bytesOf(values) : JSON.stringify(values));
    }
  }
  return hash.digest("base64url");
}

function pointsDigest(data: Dataset): string {
  if (data.kind === "image") return digestOf([], [data.extent, data.origin, data.spacing, data.direction]);
  return digestOf(data.kind === "rectilinear" ? data.coordinates : [data.points]);
}

function cellsDigest(data: Dataset): string {
  if (isStructured(data)) return digestOf([], [data.kind, data.extent]);
  const listsOf = ({ offsets, connectivity }: CellArray): Int32Array[] => [offsets, connectivity];
  const lists =
    data.kind === "polydata"
      ? POLY_PARTS.flatMap((part) => listsOf(data[part]))
      : [
          data.types,
          ...listsOf(data.cells),
          ...(data.faces ? [...listsOf(data.faces), data.faces.cellOffsets] : []),
        ];
  return digestOf(
    lists.map((list) => dataArray("", list)),
    data.points.tuples,
  );
}

export function meshDigests(data: Dataset): MeshDigests {
  return { pointsDigest: pointsDigest(data), cellsDigest: cellsDigest(data) };
}

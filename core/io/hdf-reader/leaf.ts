import type { DataObject, Leaf, Table } from "../../data/dataset.ts";
import { quote } from "../../diagnostics/problem.ts";
import { checkedContent } from "../check-content.ts";
import { HDF_TYPES } from "../hdf-names.ts";
import type { Share } from "../reading.ts";
import { readGrid } from "./grid.ts";
import { readMesh } from "./mesh.ts";
import { componentsAt, offsetsAt, type Place, rangeOf, readArrays, readFieldData } from "./place.ts";

const KINDS = Object.keys(HDF_TYPES) as Leaf["kind"][];

function readTable(place: Place, share: Share): Table {
  const { file, group, index } = place;
  const [start, end] = rangeOf(file.counts(`${group}/NumberOfRows`, index, 1)[0], share);
  const rowData = readArrays(place, "ROWS", (path, link) => {
    const [first] = offsetsAt(place, `RowDataOffsets/${link}`) ?? [0];
    return [file.read(path, [[first + start, end - start]]), componentsAt(file, path)];
  });
  return { kind: "table", rowData, fieldData: readFieldData(place) };
}

/** A share of the dataset or table in a group, thoroughly checked. */
export function readLeaf(place: Place, share: Share): DataObject {
  const { file, group, warn } = place;
  const type = file.find(group)?.attributes.Type;
  const kind = KINDS.find((candidate) => HDF_TYPES[candidate] === type);
  if (!kind) {
    throw file.problem(
      type === undefined
        ? `${group} has no attribute "Type".`
        : `${group} holds ${quote(type)}, which cannot be read.`,
      `Save it as one of ${Object.values(HDF_TYPES).join(", ")}.`,
    );
  }
  if (kind === "polydata" || kind === "unstructured") return readMesh(place, kind, share);
  return checkedContent(
    kind === "table" ? readTable(place, share) : readGrid(place, kind, share),
    file.name,
    warn,
  );
}

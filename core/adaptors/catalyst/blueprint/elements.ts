// The cells of an unstructured topology.

import * as cell from "../../../data/cell-types.ts";
import { lengthOf } from "../../../data/counts.ts";
import type { CellArray, UnstructuredGrid } from "../../../data/dataset.ts";
import { NO_CELLS } from "../../../data/empty.ts";
import { isHighOrder } from "../../../data/high-order-types.ts";
import { heap } from "../../../data/memory.ts";
import { uniformCells } from "../../../data/meshes.ts";
import { quoteAll } from "../../../diagnostics/problem.ts";
import type { ConduitNode } from "./node.ts";
import { checkLength, packRuns, readIndices, readRuns } from "./relations.ts";

type Cells = Pick<UnstructuredGrid, "cells" | "types" | "faces">;

/** The Blueprint orders the points of each shape as VTK does. */
const SHAPES = new Map([
  ["point", cell.VERTEX],
  ["line", cell.LINE],
  ["tri", cell.TRIANGLE],
  ["quad", cell.QUAD],
  ["tet", cell.TETRA],
  ["hex", cell.HEXAHEDRON],
  ["wedge", cell.WEDGE],
  ["pyramid", cell.PYRAMID],
  ["polygonal", cell.POLYGON],
  ["polyhedral", cell.POLYHEDRON],
]);

/** ParaView reads the numbers of a shape map as VTK's types. So do we, where the Blueprint lacks the shape's name. */
function mappedType(entry: ConduitNode): number {
  const number = entry.integer(0);
  const isVtkType = isHighOrder(number) || Object.values(cell.CELL_TYPES).some(([type]) => type === number);
  const type = SHAPES.get(entry.name) ?? (isVtkType ? number : undefined);
  return type ?? entry.refuse("is no known shape", `Name one of ${quoteAll(SHAPES.keys())}`);
}

function mixedTypes(elements: ConduitNode): Uint8Array {
  const known = new Map(
    elements.get("shape_map").children.map((entry) => [entry.integer(0), mappedType(entry)]),
  );
  const node = elements.get("shapes");
  const shapes = readIndices(node);
  const types = new Uint8Array(shapes.length);
  for (let at = 0; at < shapes.length; at++) {
    types[at] =
      known.get(shapes[at]) ??
      node.refuse(`holds ${shapes[at]} at ${at}`, 'Give only the numbers of "shape_map"');
  }
  return types;
}

function checkSizes(elements: ConduitNode, { offsets }: CellArray, types: Uint8Array): void {
  for (let at = 0; at < types.length; at++) {
    const [size, fixed] = [offsets[at + 1] - offsets[at], cell.CELL_SIZES[types[at]]];
    if (fixed ? size === fixed : size > 0) continue;
    (elements.child("sizes") ?? elements).refuse(
      `gives element ${at} a size of ${size}`,
      fixed ? `Its shape has ${fixed} points` : "Leave out the empty elements",
    );
  }
}

/** Those of a mix that gives none, if each of its shapes has a fixed number of points. */
function impliedSizes(elements: ConduitNode, mixed: Uint8Array | undefined): Int32Array | undefined {
  if (!mixed || elements.child("sizes")) return undefined;
  const sizes = Int32Array.from(mixed, (type) => cell.CELL_SIZES[type]);
  return sizes.includes(0) ? undefined : sizes;
}

/** The members of each element, which are points, or faces for a polyhedron. */
function readElements(elements: ConduitNode, points: number): Cells {
  const shape = elements.get("shape").choice([...SHAPES.keys(), "mixed"]);
  const node = elements.get("connectivity");
  if (node.tuples === 0) return { cells: NO_CELLS, types: new Uint8Array(0) };
  elements.child("indices")?.refuse("is not read", 'Give "connectivity" in the order of the elements');
  const type = SHAPES.get(shape);
  const mixed = type ? undefined : mixedTypes(elements);
  const hasFaces = type === cell.POLYHEDRON || mixed?.includes(cell.POLYHEDRON);
  const members = hasFaces ? readIndices(node) : readIndices(node, points, "points");
  const size = cell.CELL_SIZES[type ?? 0];
  const typesFor = (cells: CellArray): Uint8Array => mixed ?? new Uint8Array(lengthOf(cells)).fill(type ?? 0);

  if (size && !elements.child("sizes")?.tuples && !elements.child("offsets")?.tuples) {
    if (members.length % size > 0)
      node.refuse(`has ${members.length} values`, `Give ${size} for each element of shape "${shape}"`);
    const cells = uniformCells(members, size, heap);
    return { cells, types: typesFor(cells) };
  }
  const cells = packRuns(readRuns(elements, members.length, impliedSizes(elements, mixed) ?? size), members);
  if (mixed) checkLength(elements.get("shapes"), lengthOf(cells), "element");
  const types = typesFor(cells);
  checkSizes(elements, cells, types);
  return { cells, types };
}

/** In the Blueprint neighbours share a face. Here each polyhedron has its own copy, and lists each of its points once. */
function withFaces({ cells, types }: Cells, shared: CellArray, points: number, node: ConduitNode): Cells {
  const { offsets, connectivity } = cells;
  let [faceCount, cornerCount] = [0, 0];
  for (let at = 0; at < types.length; at++) {
    const isPolyhedron = types[at] === cell.POLYHEDRON;
    const [limit, things] = isPolyhedron ? [lengthOf(shared), "faces"] : [points, "points"];
    for (let place = offsets[at]; place < offsets[at + 1]; place++) {
      const member = connectivity[place];
      if (member >= limit)
        node.refuse(
          `gives element ${at} the index ${member}, but there are ${limit} ${things}`,
          "Count them from 0",
        );
      faceCount += Number(isPolyhedron);
      cornerCount += isPolyhedron ? shared.offsets[member + 1] - shared.offsets[member] : 0;
    }
  }

  const faces = {
    cellOffsets: new Int32Array(types.length + 1),
    offsets: new Int32Array(faceCount + 1),
    connectivity: new Int32Array(cornerCount),
  };
  const ends = new Int32Array(types.length + 1);
  const ids = new Int32Array(cornerCount + connectivity.length - faceCount);
  const lastUser = new Int32Array(points).fill(-1);
  let [face, corner, end] = [0, 0, 0];
  for (let at = 0; at < types.length; at++) {
    for (let place = offsets[at]; place < offsets[at + 1]; place++) {
      const member = connectivity[place];
      if (types[at] !== cell.POLYHEDRON) {
        ids[end++] = member;
        continue;
      }
      for (let from = shared.offsets[member]; from < shared.offsets[member + 1]; from++) {
        const point = shared.connectivity[from];
        faces.connectivity[corner++] = point;
        if (lastUser[point] !== at) ids[end++] = point;
        lastUser[point] = at;
      }
      faces.offsets[++face] = corner;
    }
    faces.cellOffsets[at + 1] = face;
    ends[at + 1] = end;
  }
  return { types, faces, cells: { offsets: ends, connectivity: ids.slice(0, end) } };
}

export function readCells(topology: ConduitNode, points: number): Cells {
  const elements = topology.get("elements");
  const own = readElements(elements, points);
  if (!own.types.includes(cell.POLYHEDRON)) return own;
  const subelements = topology.get("subelements");
  const faces = readElements(subelements, points);
  if (faces.types.some((type) => type !== cell.POLYGON && type !== cell.TRIANGLE && type !== cell.QUAD))
    subelements
      .get("shape")
      .refuse("gives polyhedra faces that are no polygons", 'Use "polygonal", "tri" or "quad"');
  return withFaces(own, faces.cells, points, elements.get("connectivity"));
}

// Checks a grid that comes from outside, so that kernels can trust it.

import { describeValue, inContext, quote, quoteAll, refuse } from "../diagnostics/problem.ts";
import { onlyFor } from "../narrowing/guard.ts";
import { checkKind } from "../narrowing/limits.ts";
import type { DataArray } from "./array.ts";
import { findArray } from "./attributes.ts";
import { checkIndices } from "./check-indices.ts";
import { cellCount, lengthOf, pointCount, pointDimensions } from "./counts.ts";
import {
  type AmrBlock,
  type CellArray,
  DATASET_KINDS,
  type DataObject,
  type Dataset,
  type Extent,
  isComposite,
  isStructured,
  POLY_PARTS,
  type PolyData,
  type StructuredGrid,
  type UnstructuredGrid,
} from "./dataset.ts";
import { GHOST_ARRAY } from "./ghosts.ts";
import { checkLimits, MAX_LEVELS } from "./limits.ts";

export const MAX_BLOCK_DEPTH = 64;
/** Point and cell ids are 32-bit integers. */
const MAX_POINTS = 2 ** 31 - 1;

const KINDS: readonly string[] = [...DATASET_KINDS, "table", "multiblock", "multipiece", "amr"];

function checkArrays(arrays: readonly DataArray[], count: number, element: string): void {
  arrays.forEach(checkLimits);
  for (const { name, tuples, components } of arrays) {
    if (tuples === count) continue;
    const ratio = (tuples * components) / count;
    refuse(
      `The ${element} array ${quote(name)} has ${tuples} tuples, but there are ${count} ${element}s`,
      Number.isInteger(ratio) && ratio > 0
        ? `If it has ${ratio} components, give it as { values, components: ${ratio} }`
        : `Give one tuple for each ${element}`,
    );
  }
  const ghosts = findArray(arrays, GHOST_ARRAY);
  if (ghosts && (ghosts.type !== "UInt8" || ghosts.components !== 1)) {
    refuse(
      `The ${element} array "${GHOST_ARRAY}" holds ${ghosts.components} ${ghosts.type} for each ${element}`,
      "Give a Uint8Array with one component",
    );
  }
}

function checkExtent(name: string, extent: Extent): void {
  if (extent.length !== 6 || !extent.every(Number.isInteger)) {
    refuse(
      `The ${name} [${quoteAll(extent)}] is not six whole numbers`,
      "Give the first and last index of each axis",
    );
  }
}

function liesWithin(extent: Extent, whole: Extent): boolean {
  return [0, 2, 4].every((low) => extent[low] >= whole[low] && extent[low + 1] <= whole[low + 1]);
}

function checkNumbers(name: string, numbers: readonly number[], count: number): void {
  if (numbers.length === count && numbers.every(Number.isFinite)) return;
  refuse(`The image's "${name}" is [${quoteAll(numbers)}]`, `Give ${count} finite numbers`);
}

function checkStructure(grid: StructuredGrid): void {
  onlyFor("structured");
  const { extent, wholeExtent = extent } = grid;
  checkExtent("extent", extent);
  checkExtent("whole extent", wholeExtent);
  const points = pointCount(grid);
  if (points > MAX_POINTS) {
    refuse(
      `The extent ${quote(extent)} has ${points} points, and the limit is ${MAX_POINTS}`,
      "Split it into pieces",
    );
  }
  if (points > 0 && !liesWithin(extent, wholeExtent)) {
    refuse(
      `The extent ${quote(extent)} leaves the whole extent ${quote(wholeExtent)}`,
      "Give a whole extent that holds the pieces of all ranks",
    );
  }
  if (grid.kind === "curvilinear") checkArrays([grid.points], points, "point");
  if (grid.kind === "rectilinear" && points > 0) {
    onlyFor("rectilinear");
    for (const [axis, planes] of pointDimensions(extent).entries())
      checkArrays([grid.coordinates[axis]], planes, "plane");
  }
  if (grid.kind === "image") {
    onlyFor("image");
    checkNumbers("origin", grid.origin, 3);
    checkNumbers("spacing", grid.spacing, 3);
    checkNumbers("direction", grid.direction, 9);
  }
}

function checkOffsets(name: string, offsets: Int32Array, total: number): void {
  const [first, last] = [offsets[0], offsets.at(-1)];
  if (first !== 0 || last !== total) {
    refuse(
      `${quote(name)} runs from ${first} to ${last}, not from 0 to ${total}`,
      "Give one offset more than there are cells, and whole cells only",
    );
  }
}

function checkCells(prefix: string, { offsets, connectivity }: CellArray): void {
  checkOffsets(`${prefix}offsets`, offsets, connectivity.length);
}

function checkMesh(mesh: PolyData | UnstructuredGrid): void {
  onlyFor("mesh");
  if (mesh.kind === "polydata") {
    for (const part of POLY_PARTS) checkCells(`${part}.`, mesh[part]);
    return;
  }
  onlyFor("unstructured");
  const { cells, types, faces } = mesh;
  checkCells("", cells);
  const count = lengthOf(cells);
  if (types.length !== count)
    refuse(`"types" has ${types.length} values for ${count} cells`, "Give one for each");
  if (faces) {
    checkCells("faces.", faces);
    checkOffsets("faces.cellOffsets", faces.cellOffsets, lengthOf(faces));
    if (faces.cellOffsets.length !== count + 1)
      refuse(
        `"faces.cellOffsets" has ${faces.cellOffsets.length} values for ${count} cells`,
        `Give ${count + 1}`,
      );
  }
}

function checkDataset(data: Dataset): void {
  if ("points" in data && (data.points.components !== 3 || data.points.type === "String")) {
    onlyFor("curvilinear", "mesh");
    refuse(
      `"points" holds ${data.points.components} ${data.points.type} for each point`,
      "Give up to three numbers for each point",
    );
  }
  if (isStructured(data)) checkStructure(data);
  else checkMesh(data);
  checkArrays(data.pointData, pointCount(data), "point");
  checkArrays(data.cellData, cellCount(data), "cell");
}

/** Throws if lengths or extents do not fit, or if `further` does for a dataset in which they do. */
export function checkShape(data: DataObject, further?: (data: Dataset) => void, depth = 0): void {
  if (!KINDS.includes(data?.kind))
    refuse(
      `This is not a grid, but ${describeValue(data)}`,
      "Build one with a function such as image() or unstructuredGrid()",
    );
  checkKind(data.kind);
  data.fieldData?.forEach(checkLimits);
  if (isComposite(data)) {
    onlyFor("composite");
    if (depth >= MAX_BLOCK_DEPTH)
      refuse(`Blocks are nested more than ${MAX_BLOCK_DEPTH} deep`, "Flatten them");
    for (const [index, block] of data.blocks.entries()) {
      try {
        checkLimits(block);
        if ((block as AmrBlock).level >= MAX_LEVELS)
          refuse(`AMR has at most ${MAX_LEVELS} levels`, "Leave out the finest");
        if (block.data) checkShape(block.data, further, depth + 1);
      } catch (error) {
        throw inContext(error, `Block ${quote(block.name ?? index)}: `);
      }
    }
  } else if (data.kind === "table") {
    onlyFor("table");
    checkArrays(data.rowData, data.rowData[0]?.tuples, "row");
  } else {
    checkDataset(data);
    further?.(data);
  }
}

/** A thorough check also reads every offset and point index. */
export function checkGrid(data: DataObject, thorough = false): void {
  checkShape(data, thorough ? checkIndices : undefined);
}

// High-order cells in legacy files, which have no keyword for the arrays that give them their shape.
import type { DataArray, Role } from "../data/array.ts";
import { findArray, mergeArrays } from "../data/attributes.ts";
import type { UnstructuredGrid } from "../data/dataset.ts";
import { DEGREES_ARRAY, degreesIn, WEIGHTS_ARRAY, weightsIn } from "../data/shape-arrays.ts";
import { withSwappedEdges } from "./hexahedron-edges.ts";

/** The first version that has today's order of a hexahedron's points. */
const NEW_ORDER = 5.1;

function withRole(arrays: readonly DataArray[], name: string, role: Role): DataArray[] {
  return arrays.map((array) => (array.name === name ? { ...array, roles: [...array.roles, role] } : array));
}

/** A grid that was read, with the roles that its arrays' names stand for and its points in today's order. */
export function fromLegacyCells(read: UnstructuredGrid, version: number): UnstructuredGrid {
  const grid = {
    ...read,
    pointData: withRole(read.pointData, WEIGHTS_ARRAY, "rationalWeights"),
    cellData: withRole(read.cellData, DEGREES_ARRAY, "higherOrderDegrees"),
  };
  return version < NEW_ORDER ? withSwappedEdges(grid) : grid;
}

function withName(
  arrays: readonly DataArray[],
  array: DataArray | undefined,
  name: string,
): readonly DataArray[] {
  if (!array || array === findArray(arrays, name)) return arrays;
  const others = arrays.filter((other) => other !== array);
  return mergeArrays(others, [{ ...array, name }]);
}

/** A grid as a file of version 4.2 must hold it. */
export function toLegacyCells(grid: UnstructuredGrid): UnstructuredGrid {
  return {
    ...withSwappedEdges(grid),
    pointData: withName(grid.pointData, weightsIn(grid.pointData), WEIGHTS_ARRAY),
    cellData: withName(grid.cellData, degreesIn(grid.cellData), DEGREES_ARRAY),
  };
}

import { dataArray, type Floats } from "../../data/array.ts";
import { VERTEX } from "../../data/cell-types.ts";
import { DATASET_KINDS, type Dataset, type UnstructuredGrid } from "../../data/dataset.ts";
import { EMPTY_UNSTRUCTURED } from "../../data/empty.ts";
import { DUPLICATE } from "../../data/ghosts.ts";
import { isHighOrder, isPolytope, isSubdivided } from "../../data/high-order-types.ts";
import type { Memory } from "../../data/memory.ts";
import { uniformCells } from "../../data/meshes.ts";
import { pointsOf } from "../../data/points.ts";
import { floats } from "../../data/values.ts";
import type { BuiltCells } from "../../kernels/cells/cell-list.ts";
import { areaVector } from "../../kernels/geometry/polygon.ts";
import { dot, scratchVector } from "../../kernels/math/vectors.ts";
import { pointArray, selectPointArray } from "../../kernels/meshes/point-array.ts";
import { withSharers } from "../../kernels/pieces/holdings.ts";
import { filterCells, withoutGhosts } from "../../kernels/surface/parts.ts";
import { polygonTriangles } from "../../kernels/surface/triangles.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { distinctEverywhere } from "../../parallel/combine.ts";
import { eachLeaf } from "../../parallel/leaves.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { integrateHighOrder } from "./curved-sheets.ts";
import { type Sheets, sheetsOf } from "./sheets.ts";

// Where each integral stands in the list that the ranks add up.
const AREA = 0;
const FLOW = 1;
const POSITION = 2;
const VECTOR = 5;
const INTEGRALS = 8;

/** Exact for a field that is linear over each triangle. */
function integrate(xyz: Floats, corners: Int32Array, vectors: Floats, sums: Float64Array): void {
  const normal = scratchVector();
  for (let first = 0; first < corners.length; first += 3) {
    areaVector(xyz, corners, first, 3, normal);
    const area = Math.sqrt(dot(normal, normal));
    const a = 3 * corners[first];
    const b = 3 * corners[first + 1];
    const c = 3 * corners[first + 2];
    sums[AREA] += area;
    for (let axis = 0; axis < 3; axis++) {
      const mean = (vectors[a + axis] + vectors[b + axis] + vectors[c + axis]) / 3;
      sums[FLOW] -= normal[axis] * mean;
      sums[VECTOR + axis] += area * mean;
      sums[POSITION + axis] += (area * (xyz[a + axis] + xyz[b + axis] + xyz[c + axis])) / 3;
    }
  }
}

/** Adds the integrals over the high-order cells with shape functions, and returns the faces of the other cells. */
function addHighOrder(
  data: UnstructuredGrid,
  sheets: Sheets,
  vectors: Floats,
  sums: Float64Array,
  memory: Memory,
): BuiltCells {
  const { area, flow, position, vector } = integrateHighOrder(data, sheets, vectors, memory);
  for (const [at, integral] of [area, -flow, ...position, ...vector].entries()) sums[at] += integral;
  const { faces, parents = faces.sources } = sheets;
  const isLeft = (type: number): boolean => !isHighOrder(type) || isPolytope(type);
  return filterCells(faces, (face) => isLeft(data.types[parents[faces.sources[face]]]), memory);
}

/**
 * Integrates the flow of a vector field through a surface, over all blocks and ranks. The first rank gets one vertex
 * at the surface's centroid, with the point array "Surface Flow", the integral of the vectors under their own name,
 * and the cell array "Area". As in ParaView 5.11, flow against the normals is positive: that is flow into a closed
 * surface whose normals point outwards.
 */
export const SurfaceFlow = defineGlobalFilter({
  name: "SurfaceFlow",
  memory: "negligible",
  produces: "unstructured",
  ports: { input: { accepts: DATASET_KINDS } },
  ghostLayers: 1,
  carries: () => [],
  properties: {
    /** The velocity, or any other flux density. */
    selectInputVectors: pointArray({ components: 3 }),
  },
  execute(input, { selectInputVectors }, context) {
    const own = new Float64Array(INTEGRALS);
    let name: string | undefined;
    const sheets = withSharers(input, context, sheetsOf);
    eachLeaf(input, context.communicator, (leaf, { index }) => {
      const data = leaf as Dataset;
      const { grid, faces: all, parents } = sheets.get(index) as Sheets;
      let faces = withoutGhosts(all, grid, DUPLICATE, context);
      if (isSubdivided(data)) {
        onlyFor({ feature: "HighOrderCells" });
        const vectors = floats(selectPointArray(data, selectInputVectors, context), context);
        faces = addHighOrder(data as UnstructuredGrid, { grid, faces, parents }, vectors, own, context);
      }
      const array = selectPointArray(grid, selectInputVectors, context);
      const xyz = pointsOf(grid, context);
      const triangles = polygonTriangles(xyz, faces, context);
      integrate(xyz, triangles.connectivity, floats(array, context), own);
      name = array.name;
    });
    const sums = context.communicator.allReduce(own, "sum");
    // A rank that holds nothing cannot tell which array is the active one.
    name = selectInputVectors.name ?? distinctEverywhere([name], context).find(Boolean);
    const count = context.rank === 0 ? 1 : 0;
    const tuple = (at: number, size: number): Float64Array => sums.slice(at, at + count * size);
    return {
      ...EMPTY_UNSTRUCTURED,
      points: dataArray(
        "Points",
        tuple(POSITION, 3).map((moment) => moment / (sums[AREA] || 1)),
        3,
      ),
      cells: uniformCells(new Int32Array(count), 1, context),
      types: new Uint8Array(count).fill(VERTEX),
      pointData: [
        dataArray("Surface Flow", tuple(FLOW, 1), 1, ["scalars"]),
        ...(name ? [dataArray(name, tuple(VECTOR, 3), 3, ["vectors"])] : []),
      ],
      cellData: [dataArray("Area", tuple(AREA, 1))],
      fieldData: input.fieldData,
    };
  },
});

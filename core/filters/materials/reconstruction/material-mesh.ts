// Makes explicit cells of the few that matter to a part. A cell beside finer ones becomes a polyhedron with their
// corners and faces, so that a contour or a clip has no crack where levels meet.
import type { Floats } from "../../../data/array.ts";
import { HEXAHEDRON, LINE, POLYGON, POLYHEDRON, VERTEX } from "../../../data/cell-types.ts";
import { pointDimensions } from "../../../data/counts.ts";
import type { UnstructuredGrid } from "../../../data/dataset.ts";
import { UNOWNED_CELL } from "../../../data/ghosts.ts";
import type { Memory } from "../../../data/memory.ts";
import { interpolateStencils, pickArrays, withoutGhostMarks } from "../../../kernels/arrays/transfer.ts";
import { structuredCell } from "../../../kernels/cells/cell-cursor.ts";
import { CellList, polyhedronFaces } from "../../../kernels/cells/cell-list.ts";
import { swapAligned } from "../../../kernels/cells/cell-shapes.ts";
import { IntList } from "../../../kernels/ids/int-list.ts";
import { appendArrays, type Rows } from "../../../kernels/meshes/append.ts";
import { setBox } from "./cell-finder.ts";
import { CellSides, type Corner, SIDES, wholeSide } from "./cell-sides.ts";
import { CornerPoints } from "./corner-points.ts";
import type { Box } from "./halo.ts";
import { type PointFractions, UNEVEN } from "./point-fractions.ts";
import { type OwnPatch, sizeOf, type Tiling } from "./tiling.ts";

export class MaterialMesh {
  readonly #tiling: Tiling;
  readonly #fractions: PointFractions;
  readonly #memory: Memory;
  readonly #sides: CellSides;
  readonly #points: CornerPoints;
  readonly #cells: CellList;
  readonly #faces: CellList;
  readonly #unions: IntList;
  readonly #pointRows: Rows[] = [];
  readonly #cellRows: Rows[] = [];
  /** The current cell, and the points of its patch that are its corners. */
  readonly #box = new Int32Array(6);
  #firstPoint = 0;
  #corners: Int32Array = new Int32Array(0);
  /** For each point of the current patch, its id plus one, once a hexahedron has used it. */
  #known: Int32Array = new Int32Array(0);
  /** The current patch's new points, as sums of its own. Only a patch with point arrays needs them. */
  #stencils?: { readonly list: CellList; readonly weights: number[] };

  constructor(tiling: Tiling, fractions: PointFractions, memory: Memory) {
    this.#tiling = tiling;
    this.#fractions = fractions;
    this.#memory = memory;
    this.#sides = new CellSides(fractions.finder);
    this.#points = new CornerPoints(memory);
    this.#cells = new CellList(memory);
    this.#faces = new CellList(memory);
    this.#unions = new IntList(memory);
  }

  /** Adds the cells that `matters` accepts, by the union of their corners' `flags`. */
  add(patch: OwnPatch, flags: Uint8Array, matters: (union: number) => boolean): void {
    const { grid, planes, ghosts } = patch;
    const [nx, ny] = pointDimensions(grid.extent);
    const [cx, cy, cz] = sizeOf(patch);
    const { corners } = structuredCell(grid);
    const wanted = Uint8Array.from({ length: 256 }, (_, union) => Number(matters(union)));
    const pointData = withoutGhostMarks(grid.pointData);
    const [firstPoint, firstCell] = [this.#points.count, this.#cells.length];
    const stencils = { list: new CellList(this.#memory), weights: [] };
    const known = this.#memory.zeros(Int32Array, flags.length);
    this.#corners = corners;
    this.#known = known;
    this.#stencils = pointData.length > 0 ? stencils : undefined;
    for (let cell = 0, k = 0; k < cz; k++) {
      for (let j = 0; j < cy; j++) {
        for (let i = 0, point = nx * (j + ny * k); i < cx; i++, cell++, point++) {
          let union = 0;
          for (let corner = 0; corner < corners.length; corner++) union |= flags[point + corners[corner]];
          if (!wanted[union] || (ghosts && ghosts[cell] & UNOWNED_CELL)) continue;
          setBox(this.#box, planes, i, j, k);
          this.#firstPoint = point;
          this.#unions.push(union);
          if (corners.length < 8) this.#addFlat(cell);
          else if (union & UNEVEN) this.#addUneven(cell);
          else this.#addHexahedron(cell);
        }
      }
    }

    this.#memory.release(known);
    const { offsets, connectivity: ids } = stencils.list.finish();
    const sums = { offsets, ids, weights: Float64Array.from(stencils.weights) };
    const sources = this.#cells.finish().sources.subarray(firstCell);
    this.#pointRows.push({
      arrays: pointData.map((array) => interpolateStencils(array, sums, this.#memory)),
      count: this.#points.count - firstPoint,
    });
    this.#cellRows.push({
      arrays: pickArrays(withoutGhostMarks(grid.cellData), sources, this.#memory),
      count: sources.length,
    });
  }

  /** The mesh with the patches' arrays, each point's fraction and three planes, and each cell's union of flags. */
  finish(): { mesh: UnstructuredGrid; fractions: Floats; planes: Floats; unions: Int32Array } {
    const memory = this.#memory;
    const planes = memory.empty(Float64Array, 3 * this.#points.count);
    planes.set(this.#points.planes.finish());
    const fractions = memory.empty(Float64Array, this.#points.count);
    for (let point = 0, at = 0; point < fractions.length; point++, at += 3)
      fractions[point] = this.#fractions.at(planes[at] | 0, planes[at + 1] | 0, planes[at + 2] | 0);
    const { sources: _, ...cells } = this.#cells.finish();
    const faces = polyhedronFaces(this.#faces.finish(), this.#cells.length, memory);
    const mesh: UnstructuredGrid = {
      kind: "unstructured",
      points: this.#points.positions(this.#tiling),
      cells,
      types: this.#cells.types(),
      ...(faces && { faces }),
      pointData: appendArrays(this.#pointRows, memory),
      cellData: appendArrays(this.#cellRows, memory),
      fieldData: [],
    };
    return { mesh, fractions, planes, unions: this.#unions.finish() };
  }

  #addHexahedron(cell: number): void {
    const box = this.#box;
    for (let corner = 0; corner < 8; corner++) {
      const bits = swapAligned(corner);
      const point = this.#firstPoint + this.#corners[bits];
      this.#known[point] ||= 1 + this.#point(box[bits & 1], box[2 + ((bits >> 1) & 1)], box[4 + (bits >> 2)]);
      this.#cells.add(this.#known[point] - 1);
    }
    this.#cells.end(cell, HEXAHEDRON);
  }

  #addFlat(cell: number): void {
    const corners = this.#sides.flatCell(this.#box, this.#tiling.flat);
    for (const [i, j, k] of corners) this.#cells.add(this.#point(i, j, k));
    this.#cells.end(cell, [VERTEX, LINE][corners.length - 1] ?? POLYGON);
  }

  #addUneven(cell: number): void {
    const rings = SIDES.flatMap((side) => this.#ringsOf(side));
    if (rings.length === 6 && rings.every((ring) => ring.length === 4)) {
      this.#addHexahedron(cell);
      return;
    }
    const faces = rings.map((ring) => ring.map(([i, j, k]) => this.#point(i, j, k)));
    for (const face of faces) {
      for (const point of face) this.#faces.add(point);
      this.#faces.end(this.#cells.length);
    }
    for (const point of new Set(faces.flat())) this.#cells.add(point);
    this.#cells.end(cell, POLYHEDRON);
  }

  /** A side that neighbours cover only in part stays whole, because its gaps would not close the polyhedron. */
  #ringsOf(side: number): Corner[][] {
    const faces: Box[] = [];
    let isCovered = true;
    this.#sides.eachFace(this.#box, side, (face, hasNeighbour) => {
      faces.push(face);
      isCovered &&= hasNeighbour;
    });
    return (isCovered ? faces : [wholeSide(this.#box, side)]).map((face) => this.#sides.ring(face, side));
  }

  #point(i: number, j: number, k: number): number {
    const next = this.#points.count;
    const point = this.#points.idOf(i, j, k);
    if (point < next || !this.#stencils) return point;
    const { list, weights } = this.#stencils;
    const { positions, flat } = this.#tiling;
    for (let corner = 0; corner < this.#corners.length; corner++) {
      let weight = 1;
      for (let axis = 0, bits = corner; axis < 3; axis++) {
        if (flat[axis]) continue;
        const along = positions[axis];
        const low = along[this.#box[2 * axis]];
        const share =
          (along[axis === 0 ? i : axis === 1 ? j : k] - low) / (along[this.#box[2 * axis + 1]] - low);
        weight *= bits & 1 ? share : 1 - share;
        bits >>= 1;
      }
      if (weight === 0) continue;
      list.add(this.#firstPoint + this.#corners[corner]);
      weights.push(weight);
    }
    list.end(point);
    return point;
  }
}

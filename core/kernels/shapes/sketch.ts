// Builds the polydata of a small shape, point by point and cell by cell.
import { type DataArray, dataArray } from "../../data/array.ts";
import type { CellArray, POLY_PARTS, PolyData } from "../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../data/empty.ts";
import type { Memory } from "../../data/memory.ts";
import { checkOutputSize } from "../arrays/output-limit.ts";
import { CellList } from "../cells/cell-list.ts";
import { type Affine, mapPoints } from "../math/affine.ts";

export const MAX_SHAPE_POINTS = 20_000_000;
/** The limit on a resolution of which a shape has only one. */
export const MAX_RESOLUTION = 1_000_000;

export function checkShapeSize(points: number): void {
  checkOutputSize(points, "points", "Lower its resolution.", MAX_SHAPE_POINTS);
}

type Part = (typeof POLY_PARTS)[number];

/** Give a normal, or texture coordinates, for every point or for none. */
export class Sketch {
  readonly #memory: Memory;
  readonly #xyz: Float64Array;
  readonly #cells = new Map<Part, CellList>();
  #normals?: Float32Array;
  #texture?: Float32Array;
  #count = 0;

  constructor(points: number, memory: Memory) {
    checkShapeSize(points);
    this.#memory = memory;
    this.#xyz = memory.empty(Float64Array, 3 * points);
  }

  /** Adds a point and returns its id. */
  point(position: readonly number[], normal?: readonly number[], texture?: readonly number[]): number {
    const points = this.#xyz.length / 3;
    this.#xyz.set(position, 3 * this.#count);
    if (normal) {
      this.#normals ??= this.#memory.empty(Float32Array, 3 * points);
      this.#normals.set(normal, 3 * this.#count);
    }
    if (texture) {
      this.#texture ??= this.#memory.empty(Float32Array, 2 * points);
      this.#texture.set(texture, 2 * this.#count);
    }
    return this.#count++;
  }

  cell(part: Part, points: readonly number[]): void {
    const cells = this.#cells.get(part) ?? new CellList(this.#memory);
    this.#cells.set(part, cells);
    for (const point of points) cells.add(point);
    cells.end(0);
  }

  /** Moves the points that are there. Normals stay as they are. */
  move(map: Affine): void {
    mapPoints(map, this.#xyz, this.#xyz);
  }

  finish(): PolyData {
    const pointData: DataArray[] = [];
    if (this.#normals) pointData.push(dataArray("Normals", this.#normals, 3, ["normals"]));
    if (this.#texture) pointData.push(dataArray("TCoords", this.#texture, 2, ["tcoords"]));
    const parts: Partial<Record<Part, CellArray>> = {};
    for (const [part, cells] of this.#cells) {
      const { offsets, connectivity } = cells.finish();
      parts[part] = { offsets, connectivity };
    }
    return { ...EMPTY_POLYDATA, ...parts, points: dataArray("Points", this.#xyz, 3), pointData };
  }
}

/** The cosine and sine of `count` angles that divide a full turn evenly. */
export function circle(count: number): [number, number][] {
  return Array.from({ length: count }, (_, at) => {
    const angle = (2 * Math.PI * at) / count;
    return [Math.cos(angle), Math.sin(angle)];
  });
}

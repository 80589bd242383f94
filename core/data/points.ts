import { onlyFor } from "../narrowing/guard.ts";
import { dataArray, type Floats } from "./array.ts";
import { perAxis, pointCount, pointDimensions } from "./counts.ts";
import type {
  CurvilinearGrid,
  Dataset,
  Image,
  PolyData,
  RectilinearGrid,
  UnstructuredGrid,
  Vector3,
} from "./dataset.ts";
import type { Memory } from "./memory.ts";
import { floats } from "./values.ts";

export const IDENTITY: readonly number[] = [1, 0, 0, 0, 1, 0, 0, 0, 1];

/** A grid with no stored points: point `(i, j, k)` lies at `origin + direction * (axes[0][i], axes[1][j], axes[2][k])`. */
export interface Lattice {
  readonly axes: readonly Float64Array[];
  readonly origin: Vector3;
  readonly direction: readonly number[];
}

export function latticeOf(grid: Image | RectilinearGrid, memory: Memory): Lattice {
  if (grid.kind === "rectilinear") {
    onlyFor("rectilinear");
    const axes = grid.coordinates.map((axis) => Float64Array.from(floats(axis, memory)));
    return { axes, origin: [0, 0, 0], direction: IDENTITY };
  }
  const { extent, spacing, origin, direction } = grid;
  const axes = pointDimensions(extent).map((length, axis) =>
    new Float64Array(length).map((_, index) => (extent[2 * axis] + index) * spacing[axis]),
  );
  return { axes, origin, direction };
}

export function latticePoint(
  { axes, origin, direction: d }: Lattice,
  i: number,
  j: number,
  k: number,
): Vector3 {
  const [x, y, z] = [axes[0][i], axes[1][j], axes[2][k]];
  return perAxis((row) => origin[row] + d[3 * row] * x + (d[3 * row + 1] * y + d[3 * row + 2] * z));
}

/** Every point's x, y and z. An image or a rectilinear grid has them computed, at 24 bytes a point. */
export function pointsOf(data: Dataset, memory: Memory): Floats {
  if ("points" in data) return floats(data.points, memory);
  const { axes, origin, direction: d } = latticeOf(data, memory);
  const points = memory.empty(Float64Array, 3 * pointCount(data));
  const [xs, ys, zs] = axes;
  let at = 0;
  for (const z of zs) {
    for (const y of ys) {
      const [rowX, rowY, rowZ] = perAxis((row) => d[3 * row + 1] * y + d[3 * row + 2] * z);
      for (let i = 0; i < xs.length; i++) {
        points[at++] = origin[0] + d[0] * xs[i] + rowX;
        points[at++] = origin[1] + d[3] * xs[i] + rowY;
        points[at++] = origin[2] + d[6] * xs[i] + rowZ;
      }
    }
  }
  return points;
}

/** The same cells and arrays on other points. An image or a rectilinear grid becomes curvilinear. */
export function withPoints(data: Dataset, xyz: Floats): CurvilinearGrid | PolyData | UnstructuredGrid {
  const points = dataArray("Points", xyz, 3);
  if ("points" in data) return { ...data, points };
  const { extent, wholeExtent, pointData, cellData, fieldData } = data;
  return { kind: "curvilinear", extent, wholeExtent, points, pointData, cellData, fieldData };
}

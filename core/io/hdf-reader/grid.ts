// Reads a rank's box of an image, a rectilinear or a curvilinear grid.

import { type DataArray, dataArray, type Values } from "../../data/array.ts";
import { cellDimensions, pointDimensions } from "../../data/counts.ts";
import type { Extent, StructuredGrid, Vector3 } from "../../data/dataset.ts";
import { IDENTITY } from "../../data/points.ts";
import { withSeamsMarked } from "../../kernels/pieces/share.ts";
import { splitExtent } from "../../parallel/split-extent.ts";
import { ARRAY_GROUPS, GRIDS } from "../hdf-names.ts";
import type { Share } from "../reading.ts";
import type { Ranges } from "./library-thread.ts";
import { offsetsAt, type Place, readArrays, readFieldData } from "./place.ts";

const AXES = [0, 1, 2];

/**
 * Writers differ in which of a dataset's dimensions they leave out: that of time, those of flat axes, and that of a
 * single component. So they are told apart by their lengths. `lengths` and `own` are along x, y and z.
 */
function readBox(place: Place, path: string, lengths: Vector3, own: Ranges, row: number): [Values, number] {
  const { file, stepCount } = place;
  const shape = file.shape(path);
  const axes = AXES.filter((axis) => lengths[axis] > 1).reverse();
  for (const time of stepCount > 1 ? [1, 0] : [0, 1]) {
    for (const end of [shape.length, shape.length - 1]) {
      const spatial = shape.slice(time, end);
      const fits = `${spatial.filter((length) => length !== 1)}` === `${axes.map((axis) => lengths[axis])}`;
      if (!fits || spatial.length > 3 || end < time) continue;
      const isEmpty = own.some(([, count]) => count === 0);
      const ranges: Ranges = spatial.map((length) => (length === 1 ? [0, 1] : own[axes.shift() as number]));
      const box: Ranges = time ? [[row, 1], ...ranges] : ranges;
      return [file.read(path, isEmpty ? shape.map(() => [0, 0]) : box), shape[end] ?? 1];
    }
  }
  throw file.problem(
    `${path} has the shape (${shape.join(", ")}), which does not fit a grid of ${lengths.join(" x ")}.`,
    "Give it the shape (z, y, x), with the steps before that and the components after it.",
  );
}

function wholeExtentOf({ file, group }: Place, kind: StructuredGrid["kind"]): Extent {
  if (file.find(GRIDS + group)) return file.numbers<Extent>(GRIDS + group, "Extent", 6);
  if (kind === "image") return file.numbers<Extent>(group, "WholeExtent", 6);
  return file.numbers(group, "Dimensions", 3).flatMap((points) => [0, points - 1]) as unknown as Extent;
}

export function readGrid(place: Place, kind: StructuredGrid["kind"], share: Share): StructuredGrid {
  const { file, group, index } = place;
  const whole = wholeExtentOf(place, kind);
  const extent = splitExtent(whole, share.rank, share.size);
  const boxOf = (dimensionsOf: typeof pointDimensions): Ranges =>
    dimensionsOf(extent).map((count, axis) => [count && extent[2 * axis] - whole[2 * axis], count]);
  const [pointData, cellData] = (["POINTS", "CELLS"] as const).map((association) => {
    const dimensionsOf = association === "POINTS" ? pointDimensions : cellDimensions;
    return readArrays(place, association, (path, link) => {
      if (file.shape(path).includes(0)) {
        const remedy = "VTK 9.7 writes no cell values of a flat grid. Save it as VTK XML.";
        place.warn("empty arrays", () => file.problem(`${path} holds no values, so it is left out.`, remedy));
        return undefined;
      }
      const [row] = offsetsAt(place, `${ARRAY_GROUPS[association]}Offsets/${link}`) ?? [index];
      return readBox(place, path, dimensionsOf(whole), boxOf(dimensionsOf), row);
    });
  });
  const common = { extent, pointData, cellData, fieldData: readFieldData(place) };
  const finished = (grid: StructuredGrid): StructuredGrid =>
    share.size > 1 ? withSeamsMarked(grid, whole) : grid;

  if (kind === "image") {
    const given = file.find(GRIDS + group) ? GRIDS + group : group;
    const [origin, spacing] = ["Origin", "Spacing"].map((name) => file.numbers<Vector3>(given, name, 3));
    return finished({
      kind,
      ...common,
      origin,
      spacing,
      direction: file.numbers(given, "Direction", 9, IDENTITY),
    });
  }
  const own = boxOf(pointDimensions);
  if (kind === "curvilinear") {
    const [row] = offsetsAt(place, "PointOffsets") ?? [0];
    const points = readBox(place, `${group}/Points`, pointDimensions(whole), own, row);
    return finished({ kind, ...common, points: dataArray("Points", ...points) });
  }
  const [x, y, z] = AXES.map((axis): DataArray => {
    const name = `${"XYZ"[axis]}Coordinates`;
    const [first] = offsetsAt(place, `${name}Offsets`) ?? [0];
    return dataArray("xyz"[axis], file.read(`${group}/${name}`, [[first + own[axis][0], own[axis][1]]]));
  });
  return finished({ kind, ...common, coordinates: [x, y, z] });
}

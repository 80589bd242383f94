import { type DataArray, dataArray } from "../../data/array.ts";
import { arraysOf, findArray } from "../../data/attributes.ts";
import { leavesOf } from "../../data/composite.ts";
import { DATASET_KINDS, type Dataset } from "../../data/dataset.ts";
import { ghostsOf } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { withoutShapeArrays } from "../../data/shape-arrays.ts";
import { floats } from "../../data/values.ts";
import { quote, refuse } from "../../diagnostics/problem.ts";
import { pickArrays, withoutGhostMarks } from "../../kernels/arrays/transfer.ts";
import { greatestDimension } from "../../kernels/elements/sizes.ts";
import { idsWhere } from "../../kernels/ids/id-lists.ts";
import { direction } from "../../kernels/math/direction.ts";
import { agreeOnColumns, type Column, findColumn } from "../../parallel/columns.ts";
import type { Context } from "../../pipeline/context.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import {
  boolean,
  choice,
  integer,
  list,
  number,
  optional,
  variant,
  vector3,
} from "../../pipeline/property-types.ts";
import { edgesOf, MOST_BINS, sortIntoBins } from "./profile/bins.ts";
import { BinMeans } from "./profile/means.ts";
import { type Sites, sitesOf } from "./profile/sites.ts";

const SIZE_NAMES = ["Count", "Length", "Area", "Volume"];
/** As shares of the greatest coordinate: a few roundings in single precision, and many in double. */
const SINGLE_ROUNDING = 2 ** -22;
const DOUBLE_ROUNDING = 2 ** -40;

function isSingle(data: Dataset): boolean {
  const stored = "points" in data ? [data.points] : "coordinates" in data ? data.coordinates : [];
  return stored.some(({ type }) => type === "Float32");
}

function greatest(values: readonly number[], least: number, { communicator }: Context): number {
  return communicator.allReduce([values.reduce((a, b) => Math.max(a, b), least)], "max")[0];
}

function columnsOf(leaves: readonly Dataset[], onPoints: boolean, context: Context): Column[] {
  const numbersOf = (leaf: Dataset): DataArray[] =>
    withoutShapeArrays(withoutGhostMarks(onPoints ? leaf.pointData : leaf.cellData)).filter(
      ({ type }) => type !== "String",
    );
  return agreeOnColumns(leaves.map(numbersOf), false, context);
}

/** An input's own "Distance" or "Volume" must not take the place of the profile's. */
function apartFrom(taken: readonly DataArray[], arrays: readonly DataArray[]): DataArray[] {
  return arrays.map((array) =>
    findArray(taken, array.name) ? { ...array, name: `${array.name}_average` } : array,
  );
}

/**
 * Averages every array over parallel planes, or over shells around a point or an axis, and gives a table with a row for
 * each bin that holds anything. Cells weigh by their size, and points by their share of the cells around them.
 * "Distance" is the mean distance in the bin, and "Volume", "Area" or "Length" is its size. Only cells of the greatest
 * dimension count, and only the arrays that all blocks with such cells have. Ghost cells and covered AMR cells are left
 * out. The result is on the first rank. ParaView has no such filter.
 */
export const AverageProfile = defineGlobalFilter({
  name: "AverageProfile",
  memory: "negligible",
  produces: "table",
  ports: { input: { accepts: DATASET_KINDS } },
  properties: {
    /** What the distance is measured from. */
    profileType: variant(
      {
        Plane: {
          /** A point of the plane at distance 0. */
          origin: vector3([0, 0, 0]),
          /** The way in which the distance rises. */
          normal: direction([1, 0, 0]),
        },
        Sphere: {
          /** The middle of the shells. */
          center: vector3([0, 0, 0]),
        },
        Cylinder: {
          /** A point on the axis. */
          center: vector3([0, 0, 0]),
          /** The direction of the axis. */
          axis: direction([0, 1, 0]),
        },
      },
      "Plane",
    ),
    /** "Layers" gives a bin to each distance that occurs, as suits a stretched grid. There may be 16,384 of them. */
    binning: variant(
      {
        Even: {
          /** How many bins of equal width there are. */
          numberOfBins: integer(100, { min: 1, max: MOST_BINS }),
          /** The least and the greatest distance. By default, those of the data. */
          range: optional(list(number(), undefined, 2)),
        },
        Layers: {},
        Edges: {
          /** The rising distances at which bins begin and end. */
          edges: list(number()),
        },
      },
      "Even",
    ),
    /** Whether the point arrays or the cell arrays are averaged. A cell lies at its centre. */
    fieldAssociation: choice(["Points", "Cells"]),
    /** Adds "NAME_stddev": how far the values in each bin spread around their mean. */
    computeStandardDeviation: boolean(false),
  },
  // A reader may ask for "NAME_stddev", which is no array of the simulation.
  reads: () => "all",
  validate({ binning }) {
    const [key, edges] =
      binning.type === "Edges" ? ["edges", binning.edges] : ["range", "range" in binning && binning.range];
    if (!edges) return;
    if (edges.length < 2 || edges.length > MOST_BINS + 1 || edges.some((edge, at) => edge <= edges[at - 1]))
      refuse(`"${key}" cannot be ${quote(edges)}`, `Give distances that rise, for 1 to ${MOST_BINS} bins`);
  },
  execute(input, { profileType, binning, fieldAssociation, computeStandardDeviation }, context) {
    const onPoints = fieldAssociation === "Points";
    const all = leavesOf(input) as Dataset[];
    const dimensions = all.map(greatestDimension);
    const dimension = greatest(dimensions, 0, context);
    const leaves = all.filter((_, at) => dimensions[at] === dimension);
    const columns = columnsOf(leaves, onPoints, context);
    if (columns.length === 0 && columnsOf(leaves, !onPoints, context).length > 0) {
      const [missing, other] = onPoints ? ["point", "Cells"] : ["cell", "Points"];
      refuse(`There is no ${missing} array to average`, `Set "fieldAssociation" to "${other}"`);
    }

    const sites = leaves.map((leaf) => {
      const build = (memory: Memory): Sites => sitesOf(leaf, onPoints, dimension, profileType, memory);
      // Ghost marks are an array, which may change while the grid stays as it is.
      return ghostsOf(leaf, "CELLS", context)
        ? build(context)
        : context.derive(leaf, `sites ${dimension}`, build);
    });
    const roundings = sites.map(
      ({ scale }, at) => scale * (isSingle(leaves[at]) ? SINGLE_ROUNDING : DOUBLE_ROUNDING),
    );
    const rounding = greatest(roundings, Number.MIN_VALUE, context);
    const edges = edgesOf(sites, binning, rounding, context);
    const blocks = sites.map((own) => {
      const bins = context.empty(Int32Array, own.weights.length);
      sortIntoBins(own, edges, rounding, bins);
      return { bins, weights: own.weights };
    });

    const binned = new BinMeans(blocks, edges.length - 1, context);
    const distances = binned.means(
      sites.map((own) => own.distances),
      1,
    );
    const averages = columns.flatMap((column) => {
      const { name, components, componentNames } = column;
      const values = leaves.map((leaf) =>
        floats(findColumn(arraysOf(leaf, onPoints ? "POINTS" : "CELLS"), column) as DataArray, context),
      );
      const means = binned.means(values, components);
      const arrays = [dataArray(name, means, components)];
      if (computeStandardDeviation)
        arrays.push(dataArray(`${name}_stddev`, binned.deviations(values, components, means), components));
      return arrays.map((array) => ({ ...array, componentNames }));
    });
    const own = [dataArray("Distance", distances), dataArray(SIZE_NAMES[dimension], binned.sizes)];
    const filled = Uint8Array.from(binned.sizes, (size) => Number(size > 0 && context.rank === 0));
    const rowData = pickArrays([...own, ...apartFrom(own, averages)], idsWhere(filled, context), context);
    return { kind: "table", rowData, fieldData: input.fieldData };
  },
});

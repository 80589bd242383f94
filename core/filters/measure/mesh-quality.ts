import { type DataArray, dataArray } from "../../data/array.ts";
import { withArrays, withCellData } from "../../data/attributes.ts";
import * as types from "../../data/cell-types.ts";
import { leavesOf, mapLeaves } from "../../data/composite.ts";
import { DATASET_KINDS, type Dataset } from "../../data/dataset.ts";
import { ghostsOf, UNOWNED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { cornerCells } from "../../kernels/boundary/quadratic-faces.ts";
import { CellCursor } from "../../kernels/cells/cell-cursor.ts";
import { Element } from "../../kernels/elements/element.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { boolean, choice } from "../../pipeline/property-types.ts";
import { Corners, type Measure } from "./quality/corners.ts";
import { HEXAHEDRON_MEASURES } from "./quality/hexahedron.ts";
import { PYRAMID_MEASURES } from "./quality/pyramid.ts";
import { QUAD_MEASURES } from "./quality/quad.ts";
import { TETRAHEDRON_MEASURES } from "./quality/tetrahedron.ts";
import { TRIANGLE_MEASURES } from "./quality/triangle.ts";
import { WEDGE_MEASURES } from "./quality/wedge.ts";
import { hasLaterWedges, turnWedge } from "./quality/wedge-order.ts";

const KINDS = [
  { name: "Triangle", type: types.TRIANGLE, size: TRIANGLE_MEASURES.Area },
  { name: "Quadrilateral", type: types.QUAD, size: QUAD_MEASURES.Area },
  { name: "Tetrahedron", type: types.TETRA, size: TETRAHEDRON_MEASURES.Volume },
  { name: "Pyramid", type: types.PYRAMID, size: PYRAMID_MEASURES.Volume },
  { name: "Wedge", type: types.WEDGE, size: WEDGE_MEASURES.Volume },
  { name: "Hexahedron", type: types.HEXAHEDRON, size: HEXAHEDRON_MEASURES.Volume },
];
const KIND_OF_TYPE = Int8Array.from({ length: 256 }, (_, type) =>
  KINDS.findIndex((kind) => kind.type === type),
);

/** Sums up the values of each kind of cell. */
class Tally {
  readonly #lows = new Float64Array(2 * KINDS.length).fill(Infinity);
  readonly #sums = new Float64Array(3 * KINDS.length);

  add(kind: number, value: number): void {
    if (value < this.#lows[2 * kind]) this.#lows[2 * kind] = value;
    if (-value < this.#lows[2 * kind + 1]) this.#lows[2 * kind + 1] = -value;
    this.#sums[3 * kind]++;
    this.#sums[3 * kind + 1] += value;
    this.#sums[3 * kind + 2] += value * value;
  }

  /** For each kind, over all ranks: the least value, the mean, the greatest, the variance and the count. */
  summaries({ communicator }: Ranks): Float64Array[] {
    const lows = communicator.allReduce(this.#lows, "min");
    const sums = communicator.allReduce(this.#sums, "sum");
    return KINDS.map((_, kind) => {
      const [count, sum, squares] = sums.subarray(3 * kind);
      if (count === 0) return new Float64Array(5);
      const variance = Math.max(0, squares - (sum * sum) / count) / Math.max(1, count - 1);
      return Float64Array.of(lows[2 * kind], sum / count, -lows[2 * kind + 1], variance, count);
    });
  }
}

function measure(
  data: Dataset,
  measures: readonly Measure[],
  meanSizes: readonly number[],
  tally: Tally,
  turnsWedges: boolean,
  memory: Memory,
): DataArray {
  const cursor = new CellCursor(data);
  const corners = new Corners(new Element(data, memory));
  const ghosts = ghostsOf(data, "CELLS", memory);
  const values = memory.empty(Float64Array, cursor.count).fill(Number.NaN);
  for (let cell = 0; cell < cursor.count; cell++) {
    const kind = KIND_OF_TYPE[cursor.moveTo(cell).type];
    if (kind < 0) continue;
    const { xyz, size } = corners.element.moveTo(cell);
    let total = 0;
    for (let at = 0; at < 3 * size; at++) total += xyz[at];
    if (!Number.isFinite(total)) continue;
    if (turnsWedges && cursor.type === types.WEDGE) turnWedge(corners.element);
    values[cell] = measures[kind](corners, meanSizes[kind]);
    if (!(ghosts && ghosts[cell] & UNOWNED_CELL)) tally.add(kind, values[cell]);
  }
  return dataArray("Quality", values, 1, ["scalars"]);
}

function oneOf<Name extends string>(measures: Readonly<Record<Name, Measure>>, fallback: NoInfer<Name>) {
  return choice(Object.keys(measures) as Name[], fallback);
}

/**
 * Adds the cell array "Quality", by a measure of the Verdict library for each kind of linear cell. Any other cell, also
 * a pixel or a voxel, gets `NaN`. A collapsed cell gets 1e30 from a measure that has no upper limit. Field arrays such
 * as "Mesh Triangle Quality" hold the least value, the mean, the greatest, the variance and the count. These, and the
 * mean that a measure of size compares with, are over all blocks and ranks.
 * "Volume" and "Jacobian" are negative for an inverted solid, and "Jacobian" also for a tangled one. Wedges have two
 * orders, so a wedge is inverted if it is numbered the other way than most.
 * Tetrahedra have no "Normalized Inradius". Where ParaView 5.11 departs from a measure's definition, this follows the
 * definition: in the hexahedron's "Edge Ratio", the tetrahedron's "Collapse Ratio" and "Minimum Dihedral Angle", the
 * pyramid's "Shape", the wedge's signed measures, and some measures of concave or inverted cells.
 */
export const MeshQuality = defineGlobalFilter({
  name: "MeshQuality",
  memory: "attributes",
  ports: { input: { accepts: DATASET_KINDS } },
  properties: {
    /** The measure for triangles. */
    triangleQualityMeasure: oneOf(TRIANGLE_MEASURES, "Radius Ratio"),
    /** The measure for quadrilaterals. */
    quadQualityMeasure: oneOf(QUAD_MEASURES, "Edge Ratio"),
    /** The measure for tetrahedra. */
    tetQualityMeasure: oneOf(TETRAHEDRON_MEASURES, "Radius Ratio"),
    /** The measure for pyramids. */
    pyramidQualityMeasure: oneOf(PYRAMID_MEASURES, "Shape"),
    /** The measure for wedges. */
    wedgeQualityMeasure: oneOf(WEDGE_MEASURES, "Edge Ratio"),
    /** The measure for hexahedra. */
    hexQualityMeasure: oneOf(HEXAHEDRON_MEASURES, "Maximum Aspect Frobenius"),
    /** Also adds "Quality (Linear Approx)", for which a quadratic cell counts as the linear cell of its corners. */
    linearApproximation: boolean(false),
  },
  execute(input, { linearApproximation, ...properties }, context) {
    const measures = [
      TRIANGLE_MEASURES[properties.triangleQualityMeasure],
      QUAD_MEASURES[properties.quadQualityMeasure],
      TETRAHEDRON_MEASURES[properties.tetQualityMeasure],
      PYRAMID_MEASURES[properties.pyramidQualityMeasure],
      WEDGE_MEASURES[properties.wedgeQualityMeasure],
      HEXAHEDRON_MEASURES[properties.hexQualityMeasure],
    ];
    const turns = hasLaterWedges(leavesOf(input) as Dataset[], context);
    const sizes = new Tally();
    if (Object.values(properties).some((name) => name.includes("Size"))) {
      const sizeMeasures = KINDS.map(({ size }) => size);
      for (const leaf of leavesOf(input)) measure(leaf as Dataset, sizeMeasures, [], sizes, turns, context);
    }
    const meanSizes = sizes.summaries(context).map(([, mean]) => mean);

    const tally = new Tally();
    function withQuality(data: Dataset): Dataset {
      const measured = withCellData(data, measure(data, measures, meanSizes, tally, turns, context));
      if (!linearApproximation) return measured;
      const linear = data.kind === "unstructured" ? cornerCells(data, context) : data;
      const approximate = measure(linear, measures, meanSizes, new Tally(), turns, context);
      return withCellData(measured, { ...approximate, name: "Quality (Linear Approx)", roles: [] });
    }
    const output = mapLeaves(input, (leaf) => withQuality(leaf as Dataset), true);
    const summaries = tally
      .summaries(context)
      .map((summary, kind) => dataArray(`Mesh ${KINDS[kind].name} Quality`, summary, 5));
    return withArrays(output, "FIELD", ...summaries);
  },
});

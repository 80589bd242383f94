import { type DataArray, dataArray, type Floats } from "../../data/array.ts";
import { withArrays } from "../../data/attributes.ts";
import { cellDimensions, pointDimensions } from "../../data/counts.ts";
import { type Dataset, isStructured } from "../../data/dataset.ts";
import { ghostsOf, HIDDEN_CELL, HIDDEN_POINT } from "../../data/ghosts.ts";
import { classOf, type Memory } from "../../data/memory.ts";
import { latticeOf, pointsOf } from "../../data/points.ts";
import { floats } from "../../data/values.ts";
import { CatalyzeError, quote } from "../../diagnostics/problem.ts";
import { sharedMemory } from "../../kernels/chunks/in-chunks.ts";
import { gradientsAtCenters, gradientsAtPoints } from "../../kernels/derivatives/cell-gradients.ts";
import { differenceCurvilinear, differenceLattice } from "../../kernels/derivatives/differences.ts";
import { DIVERGENCE, Q_CRITERION, VORTICITY } from "../../kernels/derivatives/flow.kernel.ts";
import { type Flow, flowOf } from "../../kernels/derivatives/flow.ts";
import { cellCenters, centerLattice } from "../../kernels/elements/centers.ts";
import { greatestDimension } from "../../kernels/elements/sizes.ts";
import { everyId } from "../../kernels/ids/id-lists.ts";
import { cellToPoint } from "../../kernels/meshes/cell-to-point.ts";
import type { LeafContext } from "../../pipeline/context.ts";
import { defineFilter } from "../../pipeline/define.ts";
import type { BoundOf } from "../../pipeline/property.ts";
import { anyArray, boolean, choice, text } from "../../pipeline/property-types.ts";

const GREATEST_FLOAT32 = (2 - 2 ** -23) * 2 ** 127;

const PROPERTIES = {
  /** The array to differentiate. It may have any number of components. */
  scalarArray: anyArray(),
  /** Adds the derivatives along x, y and z of the first component, then those of the next. */
  computeGradient: boolean(true),
  /** The name of the gradient. */
  resultArrayName: text("Gradient"),
  /** Adds the divergence of a vector. */
  computeDivergence: boolean(false),
  /** The name of the divergence. */
  divergenceArrayName: text("Divergence"),
  /** Adds the curl of a vector. */
  computeVorticity: boolean(false),
  /** The name of the curl. */
  vorticityArrayName: text("Vorticity"),
  /** Adds the Q-criterion of a vector, which is positive where rotation outweighs strain. */
  computeQCriterion: boolean(false),
  /** The name of the Q-criterion. */
  qCriterionArrayName: text("Q Criterion"),
  /** Averages the gradients at the cells' centres, which is quicker and smoother. Not for structured grids. */
  fasterApproximation: boolean(false),
  /** Which cells count at a point: all, those of the greatest dimension there, or of the greatest in the dataset. */
  contributingCellOption: choice(["All", "Patch", "Dataset Max"], "Dataset Max"),
  /** What a point gets if no cell counts there. */
  replacementValueOption: choice(["Zero", "NaN", "Data Type Min", "Data Type Max"], "NaN"),
  /** "Smoothed" repeats the outermost values of an image without blanking, which halves the derivative there. */
  boundaryMethod: choice(["Smoothed", "Non-Smoothed"], "Non-Smoothed"),
  /** "Two" leaves out the derivatives along z. As in ParaView, it counts only on an image that is "Smoothed". */
  dimensionality: choice(["Two", "Three"], "Three"),
};

type Settings = BoundOf<typeof PROPERTIES>;

interface Derivatives extends Flow {
  /** Scratch, unless `computeGradient` is on. */
  readonly gradients: Floats;
  /** How many cells count at each point, where that may be none. */
  readonly uses?: Int32Array;
}

function differentiate(
  input: Dataset,
  settings: Settings,
  wanted: number,
  context: LeafContext,
): Derivatives {
  const { scalarArray: array, contributingCellOption: option } = settings;
  const { components, association, tuples } = array;
  const onCells = association === "CELLS";
  const source = onCells && !isStructured(input) ? cellToPoint(input, array, context) : array;
  const values = floats(source, sharedMemory(context));
  const Type = array.type === "Float64" ? Float64Array : Float32Array;
  const ghosts = ghostsOf(input, onCells ? "CELLS" : "POINTS", context);
  const hidden = onCells ? HIDDEN_CELL : HIDDEN_POINT;
  if ((input.kind === "image" || input.kind === "rectilinear") && !ghosts?.some((bits) => bits & hidden)) {
    const boundaryWeight = settings.boundaryMethod === "Smoothed" && input.kind === "image" ? 0.5 : 1;
    const task = {
      values,
      components,
      Type,
      boundaryWeight,
      keepsGradients: settings.computeGradient,
      wanted,
    };
    return differenceLattice((onCells ? centerLattice : latticeOf)(input, context), task, context);
  }
  const gradients = context.empty<Floats>(Type, 3 * components * tuples, true);
  const task = { values, components, gradients };
  let uses: Int32Array | undefined;
  if (isStructured(input)) {
    const xyz = onCells ? cellCenters(input, everyId(tuples, context), context) : pointsOf(input, context);
    differenceCurvilinear(
      xyz,
      (onCells ? cellDimensions : pointDimensions)(input.extent),
      task,
      ghosts,
      hidden,
    );
  } else if (onCells) {
    gradientsAtCenters(input, task, context);
  } else {
    const leastDimension = option === "Dataset Max" ? greatestDimension(input) : 0;
    const averaging = {
      leastDimension,
      byPatch: option === "Patch",
      fromCenters: settings.fasterApproximation,
    };
    uses = gradientsAtPoints(input, task, averaging, context);
  }
  return { gradients, uses, ...flowOf(gradients, wanted, context) };
}

function withoutZ(gradients: Floats, memory: Memory): Floats {
  const planar = memory.empty(classOf(gradients), (2 * gradients.length) / 3);
  for (let from = 0, to = 0; to < planar.length; from += 3, to += 2) {
    planar[to] = gradients[from];
    planar[to + 1] = gradients[from + 1];
  }
  return planar;
}

function replaceUnused({ buffers, components }: DataArray, uses: Int32Array, option: string): void {
  const values = buffers[0] as Floats;
  const greatest = values.BYTES_PER_ELEMENT === 4 ? GREATEST_FLOAT32 : Number.MAX_VALUE;
  const value = { Zero: 0, "Data Type Min": -greatest, "Data Type Max": greatest }[option] ?? Number.NaN;
  for (let point = uses.indexOf(0); point >= 0; point = uses.indexOf(0, point + 1))
    values.fill(value, point * components, (point + 1) * components);
}

/**
 * Differentiates a point or cell array, and puts the results beside it. On a structured grid it takes central
 * differences. On any other, a point gets the mean of the gradients that its cells have there, and a cell array is
 * first averaged onto the points. On a surface or a line, the gradient lies along it.
 */
export const Gradient = defineFilter({
  name: "Gradient",
  memory: "attributes",
  ghostLayers: 1,
  properties: PROPERTIES,
  execute(input, properties, context) {
    const { scalarArray: array, computeDivergence, computeVorticity, computeQCriterion } = properties;
    const { components, association } = array;
    const wanted =
      (computeDivergence ? DIVERGENCE : 0) |
      (computeVorticity ? VORTICITY : 0) |
      (computeQCriterion ? Q_CRITERION : 0);
    if (wanted && components !== 3) {
      throw new CatalyzeError(
        `Divergence, vorticity and Q-criterion need 3 components, but ${quote(array.name)} has ${components}.`,
        {
          remedy: "Choose a vector, or turn those three off.",
        },
      );
    }

    const { gradients, uses, ...flow } = differentiate(input, properties, wanted, context);
    const results: DataArray[] = [];
    if (properties.computeGradient) {
      const smoothed = properties.boundaryMethod === "Smoothed";
      const isPlanar = properties.dimensionality === "Two" && smoothed && input.kind === "image";
      const kept = isPlanar ? withoutZ(gradients, context) : gradients;
      results.push(dataArray(properties.resultArrayName, kept, (isPlanar ? 2 : 3) * components));
    }
    const quantities = new Map<string, Floats>();
    if (computeDivergence) quantities.set(properties.divergenceArrayName, flow.divergence);
    if (computeVorticity) quantities.set(properties.vorticityArrayName, flow.vorticity);
    if (computeQCriterion) quantities.set(properties.qCriterionArrayName, flow.qCriterion);
    for (const [name, values] of quantities)
      results.push(dataArray(name, values, values === flow.vorticity ? 3 : 1));
    if (uses) for (const result of results) replaceUnused(result, uses, properties.replacementValueOption);
    return withArrays(input, association, ...results);
  },
});

import { isFloat } from "../../data/array.ts";
import type { Dataset, Leaf } from "../../data/dataset.ts";
import { EMPTY_POLYDATA, isEmpty } from "../../data/empty.ts";
import { BLANKED_CELL, UNOWNED_CELL } from "../../data/ghosts.ts";
import { IDENTITY, pointsOf, withPoints } from "../../data/points.ts";
import { degreesIn, weightsIn } from "../../data/shape-arrays.ts";
import { floats } from "../../data/values.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import {
  appendArrays,
  appendDatasets,
  appendFieldData,
  appendPolyData,
} from "../../kernels/meshes/append.ts";
import { withoutCells } from "../../kernels/meshes/extract-cells.ts";
import { groupBy, piecesOf } from "../../kernels/pieces/groups.ts";
import { joinSeams } from "../../kernels/pieces/join-seams.ts";
import { gatherLeaves } from "../../parallel/gather-leaves.ts";
import type { Context } from "../../pipeline/context.ts";
import { defineWriter } from "../../pipeline/define.ts";
import { outputPath } from "../../pipeline/file-name.ts";
import { choice } from "../../pipeline/property-types.ts";
import { ARRAY_CHOICE, checkArrayChoice, chosenFields, withChosenArrays } from "../array-choice.ts";
import { fileNameWith } from "../extension.ts";
import { toLegacyCells } from "../legacy-shapes.ts";
import { writeAtomically } from "../output-file.ts";
import { HIGHER_ORDER_HEXAHEDRA } from "../xml-names.ts";
import { LegacyDocument } from "./document.ts";

function join(leaves: readonly Leaf[], context: Context): Leaf {
  if (leaves.every((leaf) => leaf.kind === "table")) {
    const rows = leaves.map(({ rowData }) => ({ arrays: rowData, count: rowData[0].tuples }));
    return { kind: "table", rowData: appendArrays(rows, context), fieldData: appendFieldData(leaves) };
  }
  if (!leaves.every((leaf) => leaf.kind !== "table")) {
    throw new CatalyzeError("One legacy file cannot hold both tables and grids.", {
      remedy: "Use XMLWriter.",
    });
  }
  const owned = leaves.map((leaf): Dataset => withoutCells(leaf, UNOWNED_CELL, context));
  return owned.every((leaf) => leaf.kind === "polydata")
    ? appendPolyData(owned, context)
    : appendDatasets(owned, context);
}

/** The pieces of each dataset as one mesh, unless a field jumps between them. A table is in no group. */
function withoutSeams(leaves: readonly { leaf: Leaf; group?: number }[], context: Context): Leaf[] {
  return [...groupBy(leaves, ({ group }) => group)].flatMap(([group, members]) => {
    const pieces = members.map(({ leaf }) => leaf);
    if (group === undefined || pieces.length < 2) return pieces;
    const shown = pieces.map((piece) => withoutCells(piece as Dataset, BLANKED_CELL, context));
    return joinSeams(shown, context) ?? pieces;
  });
}

/** VTK refuses a rectilinear grid that has no planes. */
function emptyLike(leaf: Leaf = EMPTY_POLYDATA): Leaf {
  return leaf.kind === "rectilinear" ? { ...EMPTY_POLYDATA, fieldData: leaf.fieldData } : leaf;
}

/** The format has no directions for an image's axes, so a turned image gets explicit points. */
function alongAxes(leaf: Leaf, context: Context): Leaf {
  const isTurned = leaf.kind === "image" && leaf.direction.some((value, at) => value !== IDENTITY[at]);
  return isTurned ? withPoints(leaf, pointsOf(leaf, context)) : leaf;
}

/** ParaView takes degrees by their name only if there is a high-order hexahedron, and weights never. */
function withLegacyCells(leaf: Leaf, context: Context): Leaf {
  if (leaf.kind !== "unstructured") return leaf;
  const losesDegrees =
    degreesIn(leaf.cellData) && !HIGHER_ORDER_HEXAHEDRA.some((type) => leaf.types.includes(type));
  if (losesDegrees || weightsIn(leaf.pointData))
    context.warn(
      "ParaView ignores the degrees or weights of high-order cells in a legacy file, and may show them in another shape.",
      "Use XMLWriter.",
    );
  return toLegacyCells(leaf);
}

function hasOnlyFinite(leaf: Leaf, context: Context): boolean {
  const own = leaf.kind === "table" ? leaf.rowData : [...leaf.pointData, ...leaf.cellData];
  const arrays = [...own, ...leaf.fieldData, ...("points" in leaf ? [leaf.points] : [])];
  return arrays.filter(isFloat).every((array) => floats(array, context).every(Number.isFinite));
}

/**
 * Writes a legacy VTK file (`.vtk`). It gathers on the first rank. Several blocks or pieces are joined into one
 * dataset, without ghost cells and with the arrays that all of them have. A point that pieces share is written once.
 */
export const DataSetWriter = defineWriter({
  name: "DataSetWriter",
  properties: {
    /** Where to write; `%t` is the step. */
    fileName: fileNameWith("vtk"),
    /** How values are stored. Both keep every digit. */
    fileType: choice(["Binary", "Ascii"]),
    ...ARRAY_CHOICE,
  },
  carries: (choice) => chosenFields(choice),
  needs: ({ chooseArraysToWrite }) => ({ ChooseArraysToWrite: chooseArraysToWrite }),
  validate: (choice) => checkArrayChoice(choice),
  execute(given, properties, context) {
    const { fileName, fileType } = properties;
    const input = withChosenArrays(given, properties, context);
    const groups = new Map(piecesOf(input).map(({ index, group }) => [index, group]));
    const placed = gatherLeaves(input, context, (leaf, { index }) => ({ leaf, group: groups.get(index) }));
    if (context.rank > 0) return;
    const leaves = placed.map(({ leaf }) => leaf);
    const filled = withoutSeams(
      placed.filter(({ leaf }) => !isEmpty(leaf)),
      context,
    );
    const whole = filled.length > 1 ? join(filled, context) : (filled[0] ?? emptyLike(leaves[0]));
    const leaf = {
      ...withLegacyCells(alongAxes(whole, context), context),
      fieldData: appendFieldData([input, whole]),
    };
    if (fileType === "Ascii" && !hasOnlyFinite(leaf, context))
      context.warn(
        "ParaView cannot read NaN or infinity in a legacy text file.",
        'Use the fileType "Binary".',
      );
    writeAtomically(outputPath(fileName, context), (output) => {
      const title = `catalyze: step ${context.step}, time ${context.time}`;
      new LegacyDocument(output, fileType === "Binary", context).write(leaf, title);
    });
  },
});

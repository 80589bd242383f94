import type { DataArray } from "../../data/array.ts";
import { withArrays } from "../../data/attributes.ts";
import { lengthOf, pointCount } from "../../data/counts.ts";
import type { PolyData } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { type SelectedArray, selectArray } from "../../data/select.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import { withoutGhostMarks } from "../../kernels/arrays/transfer.ts";
import { partsOf, withParts } from "../../kernels/surface/parts.ts";
import { facesOf } from "../../kernels/surface/triangles.ts";
import { defineWriter } from "../../pipeline/define.ts";
import { needsOfLevel, SUBDIVISION } from "../../pipeline/divisions.ts";
import { outputPath } from "../../pipeline/file-name.ts";
import { anyArray, boolean, choice, optionalArray, variant } from "../../pipeline/property-types.ts";
import { ARRAY_CHOICE, checkArrayChoice, chosenFields, withChosenArrays } from "../array-choice.ts";
import { fileNameWith } from "../extension.ts";
import { writeAtomically } from "../output-file.ts";
import { arrayInRole, plainName, SURFACE_INPUT, selectColours, wholeSurface } from "../whole-surface.ts";
import { type ColoringFeature, LOOKUP_TABLE } from "./coloring.ts";
import {
  type Columns,
  columnsOf,
  declaration,
  type Element,
  writeBinaryRows,
  writeTextRows,
} from "./elements.ts";

/** The properties that readers know the meaning of. */
const POSITION = ["x", "y", "z"];
const NORMAL = ["nx", "ny", "nz"];
const TEXTURE = ["u", "v"];
const COLOUR = ["red", "green", "blue", "alpha"];
const RESERVED = [...POSITION, ...NORMAL, ...TEXTURE, ...COLOUR, "s", "t", "vertex_indices"];

/** `known` gives the properties of some arrays, by name. The others are named after themselves. */
function arrayColumns(
  arrays: readonly DataArray[],
  known: ReadonlyMap<string | undefined, readonly string[]>,
  memory: Memory,
): Columns[] {
  const taken = new Set(RESERVED);
  return withoutGhostMarks(arrays)
    .filter(({ type }) => type !== "String")
    .map((array) => {
      const { name, components } = array;
      const own = (_: unknown, at: number): string =>
        plainName(components > 1 ? `${name}_${at}` : name, taken);
      return columnsOf(
        array,
        known.get(name)?.slice(0, components) ?? Array.from({ length: components }, own),
        memory,
      );
    });
}

function elementsOf(mesh: PolyData, colours: SelectedArray | undefined, memory: Memory): Element[] {
  const { points, pointData, cellData, polys } = mesh;
  const coloursOn = (association: string) =>
    colours?.association === association ? colours.name : undefined;
  const onPoints = new Map([
    [arrayInRole(pointData, "normals")?.name, NORMAL],
    [arrayInRole(pointData, "tcoords")?.name, TEXTURE],
    [coloursOn("POINTS"), COLOUR],
  ]);
  const vertices = [columnsOf(points, POSITION, memory), ...arrayColumns(pointData, onPoints, memory)];
  const faces = arrayColumns(cellData, new Map([[coloursOn("CELLS"), COLOUR]]), memory);
  return [
    { name: "vertex", count: pointCount(mesh), columns: vertices },
    { name: "face", count: lengthOf(polys), lists: polys, columns: faces },
  ];
}

/**
 * Writes the points and polygons of a surface as PLY, with each array of numbers as properties.
 * Of a volume it writes the outer faces. It gathers on the first rank.
 * @lacks NumberOfIORanks, RankAssignmentMode
 */
export const PPLYWriter = defineWriter({
  name: "PPLYWriter",
  ...SURFACE_INPUT,
  properties: {
    /** Where to write; `%t` is the step. */
    fileName: fileNameWith("ply"),
    /** How values are stored. Both keep every digit. */
    fileType: choice(["Binary", "Ascii"]),
    /**
     * What colours the points or the faces: bytes of red, green, blue and perhaps alpha, or with `enableColoring` any
     * array. If arrays are chosen, it must be among them.
     */
    colorArrayName: optionalArray(anyArray()),
    /** Turns the values of `colorArrayName` into colours. It needs the feature PLYColoring. */
    enableColoring: boolean(false),
    /** With `enableColoring`, also gives each colour an opacity. */
    enableAlpha: boolean(false),
    /** With `enableColoring`, which value gets which colour. */
    lookupTable: variant({ PVLookupTable: LOOKUP_TABLE }, "PVLookupTable"),
    ...ARRAY_CHOICE,
    ...SUBDIVISION,
  },
  carries: (choice) => chosenFields(choice),
  needs: ({ chooseArraysToWrite, enableColoring, ...others }) => ({
    ...needsOfLevel(others),
    ChooseArraysToWrite: chooseArraysToWrite,
    PLYColoring: enableColoring,
  }),
  validate(properties) {
    checkArrayChoice(properties);
    const { enableColoring, enableAlpha, lookupTable } = properties;
    if (!enableColoring && (enableAlpha || lookupTable.rgbPoints)) {
      const key = enableAlpha ? "enableAlpha" : "lookupTable";
      throw new CatalyzeError(`"${key}" has no effect by itself.`, {
        path: [key],
        remedy: 'Add "enableColoring": true.',
      });
    }
    if (lookupTable.useLogScale && lookupTable.rgbPoints && lookupTable.rgbPoints[0] <= 0) {
      throw new CatalyzeError('"rgbPoints" starts where there is no logarithm.', {
        path: ["lookupTable", "rgbPoints"],
        remedy: 'Start above zero, or turn "useLogScale" off.',
      });
    }
  },
  execute(input, properties, context) {
    const { fileName, fileType, colorArrayName } = properties;
    const surface = wholeSurface(withChosenArrays(input, properties, context), context);
    if (!surface) return;
    if (lengthOf(surface.lines) > 0)
      context.warn("PLY holds no lines, so only their points are written.", "GLTFWriter keeps them.");
    const mesh = withParts(surface, { polys: facesOf(partsOf(surface, context), context) }, context);
    let elements: Element[];
    if (properties.enableColoring && pointCount(mesh) > 0) {
      const array = selectArray(mesh, colorArrayName ?? {});
      const coloring = context.feature<ColoringFeature>("PLYColoring", "It");
      const bytes = coloring.colorsOf(array, properties.lookupTable, properties.enableAlpha, context);
      const { association } = array;
      elements = elementsOf(withArrays(mesh, association, bytes), { ...bytes, association }, context);
    } else {
      elements = elementsOf(mesh, selectColours(mesh, colorArrayName), context);
    }
    const format = `format ${fileType === "Binary" ? "binary_little_endian" : "ascii"} 1.0`;
    const comment = `comment catalyze: step ${context.step}, time ${context.time}`;
    const writeRows = fileType === "Binary" ? writeBinaryRows : writeTextRows;
    writeAtomically(outputPath(fileName, context), (output) => {
      output.write(["ply", format, comment, ...elements.flatMap(declaration), "end_header\n"].join("\n"));
      for (const element of elements) writeRows(output, element, context);
    });
  },
});

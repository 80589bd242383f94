import type { DataArray } from "../../data/array.ts";
import { lengthOf, pointCount } from "../../data/counts.ts";
import type { PolyData } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import type { SelectedArray } from "../../data/select.ts";
import { keptFields } from "../../kernels/arrays/named-arrays.ts";
import { withoutGhostMarks } from "../../kernels/arrays/transfer.ts";
import { partsOf, withParts } from "../../kernels/surface/parts.ts";
import { facesOf } from "../../kernels/surface/triangles.ts";
import { defineWriter } from "../../pipeline/define.ts";
import { outputPath } from "../../pipeline/file-name.ts";
import { anyArray, choice, optional } from "../../pipeline/property-types.ts";
import { ARRAY_CHOICE, checkArrayChoice, withChosenArrays } from "../array-choice.ts";
import { fileNameWith } from "../extension.ts";
import { writeAtomically } from "../output-file.ts";
import { arrayInRole, plainName, SURFACE_INPUT, selectColours, wholeSurface } from "../whole-surface.ts";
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
 * @lacks EnableAlpha, EnableColoring, LookupTable, NumberOfIORanks, RankAssignmentMode
 */
export const PPLYWriter = defineWriter({
  name: "PPLYWriter",
  ...SURFACE_INPUT,
  properties: {
    /** Where to write; `%t` is the step. */
    fileName: fileNameWith("ply"),
    /** How values are stored. Both keep every digit. */
    fileType: choice(["Binary", "Ascii"]),
    /** Bytes of red, green, blue and perhaps alpha, which colour the points or the faces. If arrays are chosen, it must be among them. */
    colorArrayName: optional(anyArray()),
    ...ARRAY_CHOICE,
  },
  carries: (lists) => keptFields(lists),
  needs: ({ chooseArraysToWrite }) => ({ ChooseArraysToWrite: chooseArraysToWrite }),
  validate: (choice) => checkArrayChoice(choice),
  execute(input, properties, context) {
    const { fileName, fileType, colorArrayName } = properties;
    const surface = wholeSurface(withChosenArrays(input, properties, context), context);
    if (!surface) return;
    if (lengthOf(surface.lines) > 0)
      context.warn("PLY holds no lines, so only their points are written.", "GLTFWriter keeps them.");
    const mesh = withParts(surface, { polys: facesOf(partsOf(surface, context), context) }, context);
    const elements = elementsOf(mesh, selectColours(mesh, colorArrayName), context);
    const format = `format ${fileType === "Binary" ? "binary_little_endian" : "ascii"} 1.0`;
    const comment = `comment catalyze: step ${context.step}, time ${context.time}`;
    const writeRows = fileType === "Binary" ? writeBinaryRows : writeTextRows;
    writeAtomically(outputPath(fileName, context), (output) => {
      output.write(["ply", format, comment, ...elements.flatMap(declaration), "end_header\n"].join("\n"));
      for (const element of elements) writeRows(output, element, context);
    });
  },
});

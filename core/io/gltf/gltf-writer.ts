import type { DataArray } from "../../data/array.ts";
import { cellCount, pointCount } from "../../data/counts.ts";
import type { PolyData } from "../../data/dataset.ts";
import { triangulate } from "../../kernels/surface/triangles.ts";
import type { Context } from "../../pipeline/context.ts";
import { defineWriter } from "../../pipeline/define.ts";
import { SUBDIVISION } from "../../pipeline/divisions.ts";
import { outputPath } from "../../pipeline/file-name.ts";
import { anyArray, optionalArray } from "../../pipeline/property-types.ts";
import { fileNameWith } from "../extension.ts";
import { writeAtomically } from "../output-file.ts";
import { SURFACE_INPUT, selectColours, wholeSurface } from "../whole-surface.ts";
import { addPointArrays, addPositions } from "./attributes.ts";
import { Glb } from "./glb.ts";

/** glTF's numbers for the kinds of primitive. */
const MODES = { polys: 4, lines: 1, verts: 0 } as const;

/** One node with one mesh, whose primitives share its points. */
function sceneOf(glb: Glb, mesh: PolyData, colours: DataArray | undefined, context: Context): object {
  const { accessor, translation } = addPositions(glb, mesh, context);
  const attributes = { POSITION: accessor, ...addPointArrays(glb, mesh, colours, context) };
  const primitives = Object.entries(MODES).flatMap(([part, mode]) => {
    const { connectivity } = mesh[part as keyof typeof MODES];
    return connectivity.length > 0
      ? { attributes, mode, material: 0, indices: glb.add(connectivity, 1) }
      : [];
  });
  const pointCloud = [{ attributes, mode: MODES.verts, material: 0 }];
  const material = {
    // An isosurface or a slice is seen from both sides.
    doubleSided: true,
    alphaMode: colours?.components === 4 ? "BLEND" : "OPAQUE",
    pbrMetallicRoughness: { metallicFactor: 0, roughnessFactor: 0.7 },
  };
  return {
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0, translation }],
    meshes: [{ primitives: cellCount(mesh) > 0 ? primitives : pointCloud }],
    materials: [material],
  };
}

/**
 * Writes triangles, lines and vertices as binary glTF (`.glb`), for a browser or Blender. The point array `p`
 * becomes the attribute `_P`; glTF has no cell arrays. Of a volume it writes the outer faces.
 * It gathers on the first rank.
 */
export const GLTFWriter = defineWriter({
  name: "GLTFWriter",
  ...SURFACE_INPUT,
  properties: {
    /** Where to write; `%t` is the step. */
    fileName: fileNameWith("glb"),
    /** Bytes of red, green, blue and perhaps alpha for each point. */
    colorArrayName: optionalArray(anyArray()),
    ...SUBDIVISION,
  },
  execute(input, { fileName, colorArrayName }, context) {
    const surface = wholeSurface(input, context);
    if (!surface) return;
    const mesh = triangulate({ ...surface, cellData: [] }, context);
    const colours = selectColours(mesh, colorArrayName);
    const glb = new Glb();
    const scene = pointCount(mesh) > 0 ? sceneOf(glb, mesh, colours, context) : { scenes: [{}] };
    const asset = {
      version: "2.0",
      generator: "catalyze",
      extras: { step: context.step, time: context.time },
    };
    writeAtomically(outputPath(fileName, context), (output) =>
      glb.write(output, { asset, scene: 0, ...scene }),
    );
  },
});

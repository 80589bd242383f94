import type { Floats } from "../../data/array.ts";
import { lengthOf } from "../../data/counts.ts";
import { bytesOf } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { faceNormals } from "../../kernels/surface/normals.ts";
import { partsOf } from "../../kernels/surface/parts.ts";
import { trianglesOf } from "../../kernels/surface/triangles.ts";
import { defineWriter } from "../../pipeline/define.ts";
import { SUBDIVISION } from "../../pipeline/divisions.ts";
import { outputPath } from "../../pipeline/file-name.ts";
import { choice } from "../../pipeline/property-types.ts";
import { fileNameWith } from "../extension.ts";
import { textsOf } from "../number-text.ts";
import { type Output, writeAtomically } from "../output-file.ts";
import { SURFACE_INPUT, wholeSurface } from "../whole-surface.ts";

interface Facets {
  readonly xyz: Floats;
  /** Three point ids for each facet. */
  readonly corners: Int32Array;
  readonly normals: Float32Array;
}

/** A normal and three corners as 32-bit floats, and two bytes that mean nothing. */
const FACET_BYTES = 50;
const FACETS_PER_BLOCK = 4096;

function writeBinary(output: Output, { xyz, corners, normals }: Facets): void {
  const count = corners.length / 3;
  // Readers take a file for text if it opens with "solid", or if it has few zeros.
  output.write("Binary STL from catalyze".padEnd(80, "\0"));
  output.write(bytesOf(Uint32Array.of(count)));
  const block = new DataView(new ArrayBuffer(FACET_BYTES * FACETS_PER_BLOCK));
  for (let first = 0; first < count; first += FACETS_PER_BLOCK) {
    const end = Math.min(count, first + FACETS_PER_BLOCK);
    for (let facet = first; facet < end; facet++) {
      for (let axis = 0, at = (facet - first) * FACET_BYTES; axis < 3; axis++, at += 4) {
        block.setFloat32(at, normals[3 * facet + axis], true);
        for (let corner = 0; corner < 3; corner++)
          block.setFloat32(at + 12 * (corner + 1), xyz[3 * corners[3 * facet + corner] + axis], true);
      }
    }
    output.write(bytesOf(block).subarray(0, (end - first) * FACET_BYTES));
  }
}

function writeText(output: Output, { xyz, corners, normals }: Facets): void {
  const triples = (values: Floats) => {
    const textAt = textsOf(values);
    return (id: number): string => `${textAt(3 * id)} ${textAt(3 * id + 1)} ${textAt(3 * id + 2)}`;
  };
  const [point, normal] = [triples(xyz), triples(normals)];
  output.write("solid catalyze\n");
  for (let facet = 0; 3 * facet < corners.length; facet++) {
    output.write(` facet normal ${normal(facet)}\n  outer loop\n`);
    for (let corner = 0; corner < 3; corner++)
      output.write(`   vertex ${point(corners[3 * facet + corner])}\n`);
    output.write("  endloop\n endfacet\n");
  }
  output.write("endsolid catalyze\n");
}

/**
 * Writes the triangles of a surface as STL, which holds no arrays. Of a volume it writes the outer faces.
 * It gathers on the first rank.
 * @lacks ChooseArraysToWrite, NumberOfIORanks, RankAssignmentMode
 */
export const PSTLWriter = defineWriter({
  name: "PSTLWriter",
  ...SURFACE_INPUT,
  carries: () => [],
  properties: {
    /** Where to write; `%t` is the step. */
    fileName: fileNameWith("stl"),
    /** Binary STL holds 32-bit floats. Text keeps the points' own precision. */
    fileType: choice(["Binary", "Ascii"]),
    ...SUBDIVISION,
  },
  execute(input, { fileName, fileType }, context) {
    const surface = wholeSurface(input, context);
    if (!surface) return;
    if (lengthOf(surface.verts) + lengthOf(surface.lines) > 0)
      context.warn("STL holds only triangles, so vertices and lines are left out.", "GLTFWriter keeps them.");
    const xyz = pointsOf(surface, context);
    const triangles = trianglesOf(xyz, partsOf(surface, context), context);
    const facets = { xyz, corners: triangles.connectivity, normals: faceNormals(xyz, triangles, context) };
    const write = fileType === "Binary" ? writeBinary : writeText;
    writeAtomically(outputPath(fileName, context), (output) => write(output, facets));
  },
});

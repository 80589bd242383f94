import { dataArray } from "../../data/array.ts";
import { mergeArrays } from "../../data/attributes.ts";
import { mapLeaves } from "../../data/composite.ts";
import { DATASET_KINDS, type Dataset, type PolyData } from "../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../data/empty.ts";
import { BLANKED_CELL, DUPLICATE } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { pickArrays, withoutGhostMarks } from "../../kernels/arrays/transfer.ts";
import { outerSurface } from "../../kernels/boundary/outer-faces.ts";
import { pickCells } from "../../kernels/cells/cell-arrays.ts";
import type { BuiltCells } from "../../kernels/cells/cell-list.ts";
import { cellCenters } from "../../kernels/elements/centers.ts";
import { everyId } from "../../kernels/ids/id-lists.ts";
import { emptyPoints } from "../../kernels/meshes/move-points.ts";
import { warnOfDependence } from "../../kernels/pieces/dependence.ts";
import { withSharers } from "../../kernels/pieces/holdings.ts";
import { woundOneWay } from "../../kernels/pieces/shared-winding.ts";
import { ARROW, arrow } from "../../kernels/shapes/arrow.ts";
import { faceNormals } from "../../kernels/surface/normals.ts";
import { partsOf, withoutGhosts } from "../../kernels/surface/parts.ts";
import { facesOf } from "../../kernels/surface/triangles.ts";
import { sumsOver } from "../../parallel/combine.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { parseProperties } from "../../pipeline/property.ts";
import { boolean, integer, number } from "../../pipeline/property-types.ts";
import { checkGlyphCount, stamp } from "./stamp.ts";

interface Surface {
  readonly data: PolyData;
  readonly faces: BuiltCells;
}

function surfaceOf(leaf: Dataset, consistency: boolean, ranks: Ranks): Surface {
  // The ghosts of a surface tie its pieces together. Those of a volume would add walls.
  const data = outerSurface(leaf, ranks, leaf.kind === "polydata" ? BLANKED_CELL : undefined);
  const given = facesOf(partsOf(data, ranks), ranks);
  const faces = consistency ? woundOneWay(data, given, ranks) : given;
  return { data, faces: withoutGhosts(faces, data, DUPLICATE, ranks) };
}

function arrowsOn(
  { data, faces }: Surface,
  ids: Int32Array,
  shape: PolyData,
  length: number,
  memory: Memory,
): PolyData {
  const polys = pickCells(faces, ids, memory);
  const directions = faceNormals(pointsOf(data, memory), polys, memory);
  const positions = emptyPoints(data, ids.length, memory);
  positions.set(
    cellCenters({ ...EMPTY_POLYDATA, points: data.points, polys }, everyId(ids.length, memory), memory),
  );
  const scales = memory.empty(Float64Array, positions.length).fill(length);
  const sources = ids.map((face) => faces.sources[face]);
  const arrays = mergeArrays(pickArrays(withoutGhostMarks(data.cellData), sources, memory), [
    dataArray("FaceNormals", directions, 3, ["vectors"]),
  ]);
  return { ...stamp(shape, { positions, directions, scales }, arrays, memory), fieldData: data.fieldData };
}

/** Puts an arrow on each face of the data's surface, along its normal. It gets the cell's arrays and "FaceNormals". */
export const NormalGlyphs = defineGlobalFilter({
  name: "NormalGlyphs",
  memory: "negligible",
  produces: "polydata",
  ports: { input: { accepts: DATASET_KINDS } },
  ghostLayers: 1,
  properties: {
    /** Turns faces to agree with their neighbours first. Off, the arrows show where they do not. */
    consistency: boolean(false),
    /** The most arrows on all blocks and ranks together. Of more faces, an even share gets one. */
    glyphMaxPoints: integer(5000, { min: 1 }),
    /** The length of each arrow. */
    glyphScaleFactor: number(1),
    /** Makes the arrows point at the faces. */
    invertArrow: boolean(false),
  },
  execute(input, { consistency, glyphMaxPoints, glyphScaleFactor, invertArrow }, context) {
    const shape = arrow(parseProperties("Arrow", ARROW, { invert: invertArrow }), context);
    const byIndex = withSharers(input, context, (data, ranks) => surfaceOf(data, consistency, ranks));
    const surfaces = [...byIndex].sort(([a], [b]) => a - b).map(([, surface]) => surface);
    const ownFaces = surfaces.reduce((count, { faces }) => count + faces.sources.length, 0);
    const { before, total } = sumsOver(ownFaces, context);
    const spacing = Math.max(1, total / glyphMaxPoints);
    if (spacing > 1)
      warnOfDependence(context, "Which faces get an arrow", 'Raise "glyphMaxPoints" to give each face one.');
    checkGlyphCount(Math.floor(ownFaces / spacing), shape);

    // Faces are numbered through all ranks and blocks, and arrow n goes on the one at (n + 1/2) * spacing.
    const arrowsBefore = (face: number): number => Math.ceil(face / spacing - 0.5);
    let [first, next] = [before, 0];
    return mapLeaves(input, () => {
      const surface = surfaces[next++];
      const [start, faces] = [first, surface.faces.sources.length];
      first += faces;
      const ids = Int32Array.from({ length: arrowsBefore(first) - arrowsBefore(start) }, (_, at) =>
        Math.min(faces - 1, Math.max(0, (arrowsBefore(start) + at + 0.5) * spacing - start)),
      );
      return arrowsOn(surface, ids, shape, glyphScaleFactor, context);
    });
  },
});

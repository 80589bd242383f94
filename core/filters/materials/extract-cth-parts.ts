import { dataArray } from "../../data/array.ts";
import { withPointData } from "../../data/attributes.ts";
import type { Block } from "../../data/dataset.ts";
import { IMPLICIT_SHAPES } from "../../kernels/geometry/implicit.ts";
import { triangulate } from "../../kernels/surface/triangles.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { boolean, list, number, text, variant } from "../../pipeline/property-types.ts";
import { checkMaterials, volumeFractions } from "./reconstruction/fractions.ts";
import { type PartSettings, partOf } from "./reconstruction/parts.ts";
import { LATTICE_KINDS, tilingOf } from "./reconstruction/tiling.ts";

/**
 * Finds the surface of each material, from the share of each cell that it fills. The shares are averaged onto the
 * points and contoured, so what is thinner than a cell may vanish. Each material gives one block, with its number as
 * "Part Index". A part is in one piece across blocks, AMR levels and ranks, without cracks or inner walls, and needs no
 * ghost cells. Blocks must not overlap, except in cells that are marked as ghosts or as refined. Where a block
 * ends halfway across a neighbour's cell with nothing beyond it, the surface may be open.
 *
 * @lacks RemoveGhostCells
 */
export const ExtractCTHParts = defineGlobalFilter({
  name: "ExtractCTHParts",
  memory: "lower-dimension",
  produces: "multiblock",
  leafKinds: ({ generateSolidGeometry }) => [generateSolidGeometry ? "unstructured" : "polydata"],
  ports: { input: { accepts: LATTICE_KINDS } },
  properties: {
    /** A cell array for each material, from 0 to 1, or to 255 if it is `UInt8`. `NaN` counts as 0. */
    volumeArrays: list(text()),
    /** The share at which the surface lies. */
    volumeFractionValue: number(0.45, { min: 0, max: 1 }),
    /** Closes the surface where the data ends and where it is clipped. In flat data, fills the outline. */
    capSurfaces: boolean(true),
    /** Cuts away what is behind a plane, or inside another shape. */
    clipType: variant({ None: {}, ...IMPLICIT_SHAPES }, "None"),
    /** Gives each part's inside, as an unstructured grid. That is far larger than its surface. */
    generateSolidGeometry: boolean(false),
    /** Splits the surface's polygons into triangles. */
    generateTriangles: boolean(false),
  },
  reads: ({ volumeArrays }) => volumeArrays,
  validate: ({ volumeArrays }) => checkMaterials(volumeArrays, "volumeArrays"),
  execute(input, { volumeArrays, volumeFractionValue, clipType, generateTriangles, ...options }, context) {
    const tiling = tilingOf(input, context);
    const settings: PartSettings = {
      level: volumeFractionValue,
      shape: clipType.type === "None" ? undefined : clipType,
      form: options.generateSolidGeometry ? "solid" : options.capSurfaces ? "capped" : "open",
    };
    const blocks = volumeArrays.map((name, index): Block => {
      const part = partOf(tiling, volumeFractions(tiling, name, context), settings, context);
      const data = generateTriangles && part.kind === "polydata" ? triangulate(part, context) : part;
      const indices = context.empty(Int32Array, data.points.tuples).fill(index);
      return { name, data: withPointData(data, dataArray("Part Index", indices)) };
    });
    return { kind: "multiblock", blocks, fieldData: input.fieldData };
  },
});

import { BLANKED_CELL, UNOWNED_CELL } from "../../data/ghosts.ts";
import { outerSurface } from "../../kernels/boundary/outer-faces.ts";
import { cornerCells } from "../../kernels/boundary/quadratic-faces.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { SUBDIVISION } from "../../pipeline/divisions.ts";
import { boolean } from "../../pipeline/property-types.ts";

/**
 * The faces that only one cell has, along with all cells that are not solids. Faces look outwards, but a polyhedron's
 * keep the winding that they were given. On a mesh that is declared static, they are searched for only once.
 * @lacks FastMode
 */
export const ExtractSurface = defineFilter({
  name: "ExtractSurface",
  memory: "lower-dimension",
  produces: "polydata",
  ghostLayers: ({ pieceInvariant }) => (pieceInvariant ? 1 : undefined),
  properties: {
    ...SUBDIVISION,
    /** Leaves out the faces of ghost cells, so that no walls stand between ranks. */
    removeGhostInterfaces: boolean(true),
    /** Fetches ghost cells. Without them, walls stand between the ranks. */
    pieceInvariant: boolean(true),
  },
  needs: ({ nonlinearSubdivisionLevel: level }) => ({ HighOrderCells: level > 1 }),
  execute(input, { nonlinearSubdivisionLevel, removeGhostInterfaces }, context) {
    const flattens = nonlinearSubdivisionLevel === 0 && input.kind === "unstructured";
    const grid = flattens ? cornerCells(input, context) : input;
    const without = removeGhostInterfaces ? UNOWNED_CELL : BLANKED_CELL;
    return outerSurface(grid, context, without, flattens ? undefined : context.divisions);
  },
});

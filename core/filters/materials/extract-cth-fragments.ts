import { type DataArray, dataArray, type Floats } from "../../data/array.ts";
import { withCellData } from "../../data/attributes.ts";
import type { Block, PolyData } from "../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../data/empty.ts";
import type { Memory } from "../../data/memory.ts";
import { uniformCells } from "../../data/meshes.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import { pickArrays, pickTuples } from "../../kernels/arrays/transfer.ts";
import { everyId } from "../../kernels/ids/id-lists.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import type { ValuesOf } from "../../pipeline/property.ts";
import { boolean, choice, list, number, text } from "../../pipeline/property-types.ts";
import { checkMaterials, volumeFractions } from "./reconstruction/fractions.ts";
import { FragmentSums } from "./reconstruction/fragment-sums.ts";
import { fragmentSurface } from "./reconstruction/fragment-surface.ts";
import { fragmentsOf } from "./reconstruction/fragments.ts";
import { LATTICE_KINDS, tilingOf } from "./reconstruction/tiling.ts";

const PROPERTIES = {
  /** A cell array for each material, from 0 to 1, or to 255 if it is `UInt8`. `NaN` counts as 0. */
  selectMaterialFractionArrays: list(text()),
  /** A cell belongs to a fragment if the material fills more of it than this. */
  materialFractionThreshold: number(0.5, { min: 0, max: 1 }),
  /** Finds the fragments of all that is not the material, such as craters and voids. */
  invertVolumeFraction: boolean(false),
  /** For each material in turn, a cell array of its mass in each cell. Gives "Mass" and "Center of Mass". */
  selectMassArrays: list(text(), []),
  /** Cell arrays, each of which gives "VolumeWeightedAverage-NAME". */
  computeVolumeWeightedAverageOver: list(text(), []),
  /** Cell arrays, each of which gives "MassWeightedAverage-NAME". */
  computeMassWeightedAverageOver: list(text(), []),
  /** The fragments' surfaces with their figures as cell data, or one vertex at each centre, on the first rank. */
  output: choice(["Geometry", "Statistics"]),
};

function inverted(fractions: Floats, memory: Memory): Floats {
  const rest = memory.empty(Float64Array, fractions.length);
  for (let cell = 0; cell < rest.length; cell++) rest[cell] = 1 - fractions[cell];
  return rest;
}

/** One tuple for each fragment. The last array is the centre. Collective. */
function figuresOf(
  sums: FragmentSums,
  fractions: readonly Floats[],
  massArray: string | undefined,
  settings: ValuesOf<typeof PROPERTIES>,
): DataArray[] {
  const volumes = sums.volumes(fractions);
  const figures = [
    dataArray("Volume", sums.sum(volumes)),
    ...settings.computeVolumeWeightedAverageOver.map((name) =>
      sums.average("VolumeWeightedAverage-", name, volumes),
    ),
    dataArray("Center of Volume", sums.centres(volumes), 3),
  ];
  if (massArray === undefined) return figures;
  const masses = sums.read(massArray, 1).column;
  return [
    ...figures,
    dataArray("Mass", sums.sum(masses)),
    ...settings.computeMassWeightedAverageOver.map((name) =>
      sums.average("MassWeightedAverage-", name, masses),
    ),
    dataArray("Center of Mass", sums.centres(masses), 3),
  ];
}

function verticesOf(figures: readonly DataArray[], count: number, memory: Memory): PolyData {
  const ids = everyId(count, memory);
  return {
    ...EMPTY_POLYDATA,
    points: { ...pickTuples(figures[figures.length - 1], ids, memory), name: "Points" },
    verts: uniformCells(ids, 1, memory),
    pointData: pickArrays(figures, ids, memory),
  };
}

/**
 * Finds and measures the separate fragments of each material: ParaView's MaterialInterfaceFilter. A fragment is a set
 * of cells that hang together by their faces, across blocks, AMR levels and ranks, and its surface is their outer
 * faces. Each material gives one block. A fragment has an "Id", which does not depend on how the data is divided, a
 * "Volume", which is the sum of its cells' volumes times their fractions, and a "Center of Volume". No ghost cells
 * are needed. Blocks must not overlap, except in cells that are marked as ghosts or as refined.
 *
 * @lacks ClipType, ComputeOBB, OutputBaseName, WriteGeometryOutput, WriteStatisticsOutput
 */
export const ExtractCTHFragments = defineGlobalFilter({
  name: "ExtractCTHFragments",
  memory: "lower-dimension",
  produces: "multiblock",
  leafKinds: () => ["polydata"],
  ports: { input: { accepts: LATTICE_KINDS } },
  properties: PROPERTIES,
  reads: (settings) => [
    ...settings.selectMaterialFractionArrays,
    ...settings.selectMassArrays,
    ...settings.computeVolumeWeightedAverageOver,
    ...settings.computeMassWeightedAverageOver,
  ],
  validate({
    selectMaterialFractionArrays: materials,
    selectMassArrays: masses,
    computeMassWeightedAverageOver,
  }) {
    checkMaterials(materials, "selectMaterialFractionArrays");
    if (masses.length === materials.length || masses.length + computeMassWeightedAverageOver.length === 0)
      return;
    throw new CatalyzeError(
      `"selectMassArrays" names ${masses.length}, and the materials need ${materials.length}.`,
      {
        path: ["selectMassArrays"],
        remedy: "Name one array of masses for each material, in the same order.",
      },
    );
  },
  execute(input, settings, context) {
    const tiling = tilingOf(input, context);
    let firstId = 0;
    const blocks = settings.selectMaterialFractionArrays.map((name, material): Block => {
      const fractions = volumeFractions(tiling, name, context).map((values) =>
        settings.invertVolumeFraction ? inverted(values, context) : values,
      );
      const fragments = fragmentsOf(tiling, fractions, settings.materialFractionThreshold, context);
      const { count } = fragments;
      const sums = new FragmentSums(tiling, fragments, context);
      const figures = [
        dataArray("Id", everyId(count, context, firstId)),
        dataArray("Material", context.empty(Int32Array, count).fill(material)),
        ...figuresOf(sums, fractions, settings.selectMassArrays[material], settings),
      ];
      firstId += count;
      if (settings.output === "Statistics")
        return { name, data: verticesOf(figures, context.rank === 0 ? count : 0, context) };
      const { surface, ids } = fragmentSurface(tiling, fragments, context);
      return { name, data: withCellData(surface, ...pickArrays(figures, ids, context)) };
    });
    return { kind: "multiblock", blocks, fieldData: input.fieldData };
  },
});

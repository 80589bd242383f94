import { dataArray } from "../../data/array.ts";
import { withCellData, withPointData } from "../../data/attributes.ts";
import { DATASET_KINDS, type Dataset, type Vector3 } from "../../data/dataset.ts";
import { DUPLICATE, ghostsOf } from "../../data/ghosts.ts";
import { pointsOf } from "../../data/points.ts";
import { everyId, idsWhere, placesOf } from "../../kernels/ids/id-lists.ts";
import { extractCells, extractPolyCells } from "../../kernels/meshes/extract-cells.ts";
import { toUnstructured } from "../../kernels/meshes/to-unstructured.ts";
import { mapWholeDatasets } from "../../kernels/pieces/datasets.ts";
import { warnOfDependence } from "../../kernels/pieces/dependence.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import type { ValuesOf } from "../../pipeline/property.ts";
import { boolean, choice, vector3 } from "../../pipeline/property-types.ts";
import { type Regions, regionsOf, renumberRegions } from "./regions.ts";

const PROPERTIES = {
  /** Keeps every region, the one with the most cells, or the one with the point nearest to `closestPoint`. */
  extractionMode: choice(["Extract All Regions", "Extract Largest Region", "Extract Closest Point Region"]),
  /** The position that "Extract Closest Point Region" goes by. */
  closestPoint: vector3([0, 0, 0]),
  /** Adds the point and cell arrays `RegionId`. */
  colorRegions: boolean(true),
  /** Numbers regions by their counts of cells. Otherwise they go in the order of their first cells, rank by rank. */
  regionIdAssignmentMode: choice(["Unspecified", "Cell Count Descending", "Cell Count Ascending"]),
};

/** The number of cells of each region on all ranks. */
function sizesOf(data: Dataset, { count, ofCells }: Regions, ranks: Ranks): Float64Array {
  const ghosts = ghostsOf(data, "CELLS", ranks);
  const sizes = ranks.zeros(Float64Array, count);
  for (let cell = 0; cell < ofCells.length; cell++) {
    if (ofCells[cell] >= 0 && !(ghosts && ghosts[cell] & DUPLICATE)) sizes[ofCells[cell]]++;
  }
  return ranks.communicator.allReduce(sizes, "sum");
}

function largestRegion(sizes: Float64Array, onTie: () => void): number {
  const first = sizes.reduce((largest, size, region) => (size > sizes[largest] ? region : largest), 0);
  if (sizes.lastIndexOf(sizes[first]) > first) onTie();
  return first;
}

function closestRegion(data: Dataset, { ofPoints }: Regions, [x, y, z]: Vector3, ranks: Ranks): number {
  const xyz = pointsOf(data, ranks);
  let least = Infinity;
  let region = Infinity;
  for (let point = 0; point < ofPoints.length; point++) {
    const square = (xyz[3 * point] - x) ** 2 + (xyz[3 * point + 1] - y) ** 2 + (xyz[3 * point + 2] - z) ** 2;
    if (!(square < least) || ofPoints[point] < 0) continue;
    least = square;
    region = ofPoints[point];
  }
  const [leastAnywhere] = ranks.communicator.allReduce([least], "min");
  return ranks.communicator.allReduce([least === leastAnywhere ? region : Infinity], "min")[0];
}

/** The new number of each region, or -1 for one that is not kept. It calls `onTie` if the order of the cells has a say. */
function numbering(
  data: Dataset,
  regions: Regions,
  settings: ValuesOf<typeof PROPERTIES>,
  ranks: Ranks,
  onTie: () => void,
): Int32Array {
  const { extractionMode, closestPoint, colorRegions, regionIdAssignmentMode } = settings;
  const numbers = everyId(regions.count, ranks);
  if (extractionMode !== "Extract All Regions") {
    const kept =
      extractionMode === "Extract Largest Region"
        ? largestRegion(sizesOf(data, regions, ranks), onTie)
        : closestRegion(data, regions, closestPoint, ranks);
    return numbers.map((region) => (region === kept ? 0 : -1));
  }
  if (!colorRegions || regions.count < 2) return numbers;
  const sizes = regionIdAssignmentMode === "Unspecified" ? undefined : sizesOf(data, regions, ranks);
  if (!sizes || new Set(sizes).size < sizes.length) onTie();
  if (!sizes) return numbers;
  const sign = regionIdAssignmentMode === "Cell Count Ascending" ? 1 : -1;
  numbers.sort((a, b) => sign * (sizes[a] - sizes[b]) || a - b);
  return placesOf(numbers, regions.count, ranks);
}

/** The cells that have a region, and their points. */
function inRegions(data: Dataset, { ofCells, ofPoints }: Regions, ranks: Ranks): Dataset {
  if (!ofCells.includes(-1) && !ofPoints.includes(-1)) {
    return data.kind === "polydata" ? data : toUnstructured(data, ranks);
  }
  const mask = ranks.empty(Uint8Array, ofCells.length);
  for (let cell = 0; cell < mask.length; cell++) mask[cell] = ofCells[cell] < 0 ? 0 : 1;
  const cellIds = idsWhere(mask, ranks);
  return data.kind === "polydata"
    ? extractPolyCells(data, cellIds, ranks)
    : extractCells(data, cellIds, ranks);
}

/**
 * Numbers the regions of cells that hang together by their points, or keeps one of them. A region that spans pieces
 * has one number. Each block of a multiblock or of AMR is taken by itself. Polydata stays polydata.
 */
export const Connectivity = defineGlobalFilter({
  name: "Connectivity",
  memory: "copy",
  produces: "unstructured",
  leafKinds: (_, input) => [input === "polydata" ? input : "unstructured"],
  ports: { input: { accepts: DATASET_KINDS } },
  properties: PROPERTIES,
  execute(input, settings, context) {
    let isArbitrary = false;
    const result = mapWholeDatasets(input, context, (data, ranks, isDivided) => {
      const regions = regionsOf(data, ranks);
      const onTie = (): void => {
        isArbitrary ||= isDivided;
      };
      renumberRegions(regions, numbering(data, regions, settings, ranks, onTie));
      if (!settings.colorRegions) return inRegions(data, regions, ranks);
      const [onPoints, onCells] = [regions.ofPoints, regions.ofCells].map((ids) =>
        dataArray("RegionId", ids, 1, ["scalars"]),
      );
      return inRegions(withCellData(withPointData(data, onPoints), onCells), regions, ranks);
    });
    const [anywhere] = context.communicator.allReduce([Number(isArbitrary)], "max");
    const remedy =
      'Set "regionIdAssignmentMode" to "Cell Count Descending", which leaves only the order of equal regions open.';
    warnOfDependence(context, "The order of the regions", remedy, anywhere > 0);
    return result;
  },
});

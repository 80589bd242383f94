// Stores images, rectilinear and curvilinear grids, each as one whole grid whatever its pieces.
import { pointDimensions } from "../../data/counts.ts";
import type { Extent, Leaf, Vector3 } from "../../data/dataset.ts";
import { DUPLICATE } from "../../data/ghosts.ts";
import { GRIDS, HDF_TYPES } from "../hdf-names.ts";
import type { Attributes } from "../hdf5/objects.ts";
import { type Spread, storeOwnArrays } from "./arrays.ts";
import type { StoredBlock } from "./contents.ts";
import { digestOf } from "./digests.ts";
import { cellBox, cellPatches, type Patch, pointPatches, sendLattice, wholeOf } from "./lattice.ts";
import { coordinatesAt } from "./mesh.ts";
import type { Piece } from "./pieces.ts";
import type { StepStore } from "./step-store.ts";

const AXES = [0, 1, 2];

/** VTK reads a flat grid only if its flat axes come last. Moving them there leaves the values in their order. */
function axisOrder(whole: Extent): number[] {
  const points = pointDimensions(whole);
  return AXES.toSorted((a, b) => Number(points[a] === 1) - Number(points[b] === 1));
}

/** The points along each axis of the grid in the file. */
export function storedDimensions(whole: Extent): number[] {
  return axisOrder(whole).map((axis) => pointDimensions(whole)[axis]);
}

/** VTK takes an index of the extent for one of the datasets, so the extent starts at zero and the origin moves. */
function imageAttributes(
  whole: Extent,
  { origin, spacing, direction }: Required<Piece>["placement"],
): Attributes {
  const order = axisOrder(whole);
  const along = (row: number, axis: number): number =>
    direction[3 * row + axis] * spacing[axis] * whole[2 * axis];
  const corner = AXES.map((row) => origin[row] + along(row, 0) + along(row, 1) + along(row, 2));
  // If two axes change places, the flat one turns round, so that the grid is not mirrored.
  const signs: Vector3 = [1, 1, (order[0] + 1) % 3 === order[1] ? 1 : -1];
  return {
    WholeExtent: storedDimensions(whole).flatMap((points) => [0, points - 1]),
    Origin: { floats: corner },
    Spacing: { floats: order.map((axis) => spacing[axis]) },
    Direction: {
      floats: AXES.flatMap((row) => order.map((axis, at) => signs[at] * direction[3 * row + axis])),
    },
  };
}

function givenAttributes(whole: Extent, { placement }: Piece): Attributes {
  if (!placement) return { Extent: whole };
  const [Origin, Spacing, Direction] = Object.values(placement).map((floats) => ({ floats }));
  return { Extent: whole, Origin, Spacing, Direction };
}

/** Makes the group of a grid, and returns its kind. A rectilinear grid cannot swap its axes, and so may become curvilinear. */
export function declareGrid(store: StepStore, group: string, whole: Extent, piece: Piece): Leaf["kind"] {
  const isTurned = axisOrder(whole).some((axis, at) => axis !== at);
  const kind = piece.kind === "rectilinear" && isTurned ? "curvilinear" : piece.kind;
  const { placement } = piece;
  const attributes = placement ? imageAttributes(whole, placement) : { Dimensions: storedDimensions(whole) };
  store.declare(group, HDF_TYPES[kind], attributes);
  store.entries[GRIDS + group] = { attributes: givenAttributes(whole, piece) };
  return kind;
}

function storeAxes(
  store: StepStore,
  group: string,
  whole: Extent,
  pieces: readonly Piece[],
  digest: string,
): void {
  for (const [axis, letter] of [..."XYZ"].entries()) {
    const path = `${group}/${letter}Coordinates`;
    const along = (box: Extent): Extent => [box[2 * axis], box[2 * axis + 1], 0, 0, 0, 0];
    const storeAxis = (): number[] => {
      const dataset = coordinatesAt(store, path, [], pieces);
      const start = dataset.reserve(pointDimensions(whole)[axis]);
      // Pieces that lie side by side have the same coordinates, and one of them is asked.
      const lines = new Map(
        pointPatches(pieces).map(({ piece, box }) => [`${along(box)}`, { piece, box: along(box) }]),
      );
      const sourceIn = () => ["coordinates", axis] as const;
      sendLattice(store, [...lines.values()], along(whole), { dataset, components: 1, blank: 0, sourceIn });
      return [start];
    };
    const [offset] =
      pieces.length > 0 ? store.once(path, digest, storeAxis) : store.contents.latest[path].offsets;
    store.addRow(`${group}/Steps/${letter}CoordinatesOffsets`, offset);
  }
}

/** `pieces` have points. With none, the grid stays where it was, and its arrays are missing. */
export function storeGrid(store: StepStore, { group, kind }: StoredBlock, pieces: readonly Piece[]): void {
  const stored = store.entries[GRIDS + group].attributes as Attributes;
  const whole = stored.Extent as Extent;
  if (pieces.length > 0) {
    const now = wholeOf(pieces);
    if (!now) throw store.misfit("The pieces made one grid before, and now do not");
    if (`${now}` !== `${whole}`)
      throw store.misfit(`The grid had the extent [${whole}], and now has [${now}]`);
    if (JSON.stringify(givenAttributes(now, pieces[0])) !== JSON.stringify(stored))
      throw store.misfit("The image has another origin, spacing or direction than before");
  }
  const points = storedDimensions(whole).reverse();
  const lattice = points.filter((count) => count > 1);
  const spread = (patches: Patch[], box: Extent, less: number): Spread => ({
    pieces: patches.map(({ piece }) => piece),
    rows: 1,
    lattice: lattice.map((count) => count - less),
    send: (transfer) => sendLattice(store, patches, box, transfer),
  });
  const onPoints = spread(pointPatches(pieces), whole, 0);

  const digest = digestOf(
    [],
    pieces.map(({ extent, pointsDigest }) => [extent, pointsDigest]),
  );
  if (kind === "rectilinear") storeAxes(store, group, whole, pieces, digest);
  if (kind === "curvilinear") {
    const path = `${group}/Points`;
    const storePoints = (): number[] => {
      const dataset = coordinatesAt(store, path, [...points, 3], pieces);
      const start = dataset.reserve(1);
      onPoints.send({ dataset, components: 3, blank: 0, sourceIn: () => ["points"] });
      return [start];
    };
    const [offset] =
      pieces.length > 0 ? store.once(path, digest, storePoints) : store.contents.latest[path].offsets;
    store.addRow(`${group}/Steps/PointOffsets`, offset);
  }
  storeOwnArrays(store, group, "POINTS", onPoints, DUPLICATE);
  storeOwnArrays(store, group, "CELLS", spread(cellPatches(pieces, whole), cellBox(whole), 1));
}

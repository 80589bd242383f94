// Puts the pieces of a structured grid together, one slab of the whole at a time.
import type { TypedArray } from "../../data/array.ts";
import { cellDimensions, extentAround, pointDimensions } from "../../data/counts.ts";
import type { Extent } from "../../data/dataset.ts";
import { DUPLICATE, GHOST_ARRAY } from "../../data/ghosts.ts";
import { bytesOf } from "../../data/memory.ts";
import { eachRow } from "../../kernels/meshes/stitch.ts";
import { widthOf } from "../hdf5/objects.ts";
import type { Transfer } from "./arrays.ts";
import type { Piece } from "./pieces.ts";
import { classOfType, converted, type StepStore } from "./step-store.ts";
import { type Request, TASK_BYTES } from "./turns.ts";

/** The first and last index along each axis, of points or of cells. */
type Box = Extent;

/** The points or cells of a piece. Where patches overlap, the one that owns a tuple gives it, or else the first. */
export interface Patch {
  readonly piece: Piece;
  readonly box: Box;
  readonly owned?: Box;
}

const AXES = [0, 1, 2];

const boxFrom = (range: (axis: number) => number[]): Box => AXES.flatMap(range) as unknown as Box;

export const volumeOf = (box: Box): number => pointDimensions(box).reduce((a, b) => a * b);

function overlap(a: Box, b: Box): Box {
  return boxFrom((axis) => [Math.max(a[2 * axis], b[2 * axis]), Math.min(a[2 * axis + 1], b[2 * axis + 1])]);
}

export function pointPatches(pieces: readonly Piece[]): Patch[] {
  return pieces.map((piece) => ({ piece, box: piece.extent as Extent, owned: piece.ownedPoints }));
}

/** A piece that is thinner than the whole has points to give, but no cells. */
export function cellPatches(pieces: readonly Piece[], whole: Extent): Patch[] {
  const isThick = (extent: Extent, axis: number): boolean => extent[2 * axis + 1] > extent[2 * axis];
  return pointPatches(pieces)
    .filter(({ box }) => AXES.every((axis) => isThick(box, axis) === isThick(whole, axis)))
    .map(({ piece, box }) => ({ piece, box: cellBox(box) }));
}

export function cellBox(extent: Extent): Box {
  return boxFrom((axis) => [extent[2 * axis], extent[2 * axis] + cellDimensions(extent)[axis] - 1]);
}

/** Whether patches fill a box with no gap and no overlap. Just then their corners, with alternating signs, cancel its own. */
export function fillExactly(patches: readonly Patch[], whole: Box): boolean {
  const sums = new Map<string, number>();
  for (const [at, box] of [whole, ...patches.map((patch) => patch.box)].entries()) {
    for (let corner = 0; corner < 8; corner++) {
      const sides = AXES.map((axis) => (corner >> axis) & 1);
      const key = sides.map((side, axis) => box[2 * axis + side] + side).join();
      sums.set(key, (sums.get(key) ?? 0) + (-1) ** (sides[0] + sides[1] + sides[2] + Number(at === 0)));
    }
  }
  return [...sums.values()].every((sum) => sum === 0);
}

/** The extent of the one grid that pieces make, if they make one. Pieces that share no points can have no cell arrays. */
export function wholeOf(pieces: readonly Piece[]): Extent | undefined {
  const likeness = new Set(pieces.map(({ kind, placement }) => JSON.stringify([kind, placement])));
  if (likeness.size !== 1 || !pieces[0].extent) return undefined;
  const whole = extentAround(pieces.map(({ extent }) => extent as Extent));
  if (fillExactly(cellPatches(pieces, whole), cellBox(whole))) return whole;
  const onPointsAlone = pieces.every(({ arrays }) => arrays.CELLS.length === 0);
  return onPointsAlone && fillExactly(pointPatches(pieces), whole) ? whole : undefined;
}

/** Boxes of at most `most` tuples, each of which is one stretch of the whole, in order. */
function* slabsOf(whole: Box, most: number, axis = 2): Generator<Box> {
  const layer = volumeOf(whole) / pointDimensions(whole)[axis];
  const thickness = Math.max(1, Math.floor(most / layer));
  for (let low = whole[2 * axis]; low <= whole[2 * axis + 1]; low += thickness) {
    const high = Math.min(low + thickness - 1, whole[2 * axis + 1]);
    const slab = whole.with(2 * axis, low).with(2 * axis + 1, high) as unknown as Box;
    if (layer > most) yield* slabsOf(slab, most, axis - 1);
    else yield slab;
  }
}

/** Appends the values of all of `whole`. What a slab has of a patch is one stretch of that patch too. */
export function sendLattice(
  store: StepStore,
  patches: readonly Patch[],
  whole: Box,
  transfer: Transfer,
): void {
  const { dataset, components, blank, sourceIn } = transfer;
  const { type } = dataset.state;
  const tupleBytes = components * widthOf(type);
  for (const slab of slabsOf(whole, Math.ceil(TASK_BYTES / tupleBytes))) {
    const shares = patches.flatMap((patch) => {
      const [region, source] = [overlap(patch.box, slab), sourceIn(patch.piece)];
      return source && volumeOf(region) > 0 ? { ...patch, region, source } : [];
    });
    const requests = shares.map(({ piece, box, region, source }): Request => {
      const [nx, ny] = pointDimensions(box);
      const start = region[0] - box[0] + nx * (region[2] - box[2] + ny * (region[4] - box[4]));
      return [piece.rank, piece.index, source, start, volumeOf(region)];
    });
    const areMarks = shares[0]?.source[1] === GHOST_ARRAY && type === "UInt8";
    store.turns.add(requests, volumeOf(slab) * tupleBytes, (answers) => {
      const given = answers.map((values) => converted(values as TypedArray, type));
      const length = volumeOf(slab) * components;
      if (given[0]?.length === length && given.length === 1 && !areMarks)
        return dataset.append(bytesOf(given[0]));
      const values = store.context.zeros(classOfType(type), length);
      if (Number.isNaN(blank)) (values as Float64Array).fill(blank);
      const paste = (at: number, part: Box): void =>
        eachRow(part, shares[at].region, slab, pointDimensions, (from, to, tuples) => {
          const row = given[at].subarray(from * components, (from + tuples) * components);
          values.set(row as never, to * components);
        });
      // What is pasted last stays.
      const order = [...shares.keys()].reverse();
      for (const at of order) if (shares[at].owned) paste(at, shares[at].region);
      for (const at of order) {
        const part = overlap(shares[at].region, shares[at].owned ?? slab);
        if (volumeOf(part) > 0) paste(at, part);
      }
      if (areMarks) for (let at = 0; at < length; at++) (values as Uint8Array)[at] &= ~DUPLICATE;
      dataset.append(bytesOf(values));
      store.context.release(values);
    });
  }
}

// The Blueprint places each domain by its own coordinates. Here structured ones get their extents in one grid, by
// which filters find their neighbours and writers join them.
import { cellDimensions, extentAround, perAxis, pointDimensions, startApart } from "../../../data/counts.ts";
import { type Dataset, type Extent, isStructured, type Vector3 } from "../../../data/dataset.ts";
import { ownedExtent } from "../../../data/ghosts.ts";
import { heap } from "../../../data/memory.ts";
import { floats } from "../../../data/values.ts";

/** What other ranks need to know of a piece. */
export interface Frame {
  readonly kind: Dataset["kind"];
  readonly extent?: Extent;
  /** Without its ghost layers. */
  readonly owned?: Extent;
  readonly origin?: Vector3;
  readonly spacing?: Vector3;
  readonly planes?: readonly ArrayLike<number>[];
}

/** What a piece takes on to be a part of the grid. */
export type Placement = { extent?: Extent; wholeExtent?: Extent; origin?: Vector3; spacing?: Vector3 };

/** The most that a point may move, in cells. It allows for origins that were rounded to single precision. */
const TOLERANCE = 1e-4;

export function frameOf(data: Dataset): Frame {
  if (!isStructured(data)) return { kind: data.kind };
  const frame = { kind: data.kind, extent: data.extent, owned: ownedExtent(data, heap) };
  if (data.kind === "image") return { ...frame, origin: data.origin, spacing: data.spacing };
  if (data.kind === "curvilinear") return frame;
  return { ...frame, planes: data.coordinates.map((axis) => floats(axis, heap)) };
}

type Structured = Required<Frame>;

/** The index of each image's first point along an axis, with NaN for one that lies off the lattice. */
function imageShifts(frames: readonly Structured[], axis: number, origin: number): number[] {
  const step = frames[0].spacing[axis];
  return frames.map((frame) => {
    const first = (frame.origin[axis] - origin) / step;
    const drift = (frame.spacing[axis] / step - 1) * pointDimensions(frame.extent)[axis];
    return Math.abs(first - Math.round(first)) + Math.abs(drift) < TOLERANCE
      ? Math.round(first) || 0
      : Number.NaN;
  });
}

/** The same for rectilinear pieces, whose planes must be runs of the planes of all. */
function planeShifts(frames: readonly Structured[], axis: number): number[] {
  const runs = frames.map(({ planes }) => Array.from(planes[axis]));
  const all = [...new Set(runs.flat())].sort((a, b) => a - b);
  const widest = all.reduce((gap, plane, at) => Math.max(gap, plane - (all[at - 1] ?? plane)), 0);
  // Neighbours may compute the plane that they share with different rounding.
  const indexOf = new Map<number, number>();
  let index = -1;
  for (const [at, plane] of all.entries()) {
    if (at === 0 || plane - all[at - 1] > 1e-9 * widest) index++;
    indexOf.set(plane, index);
  }
  return runs.map((planes) => {
    const first = indexOf.get(planes[0]) as number;
    return planes.every((plane, at) => indexOf.get(plane) === first + at) ? first : Number.NaN;
  });
}

const cellsIn = (extent: Extent): number =>
  cellDimensions(extent).reduce((product, cells) => product * cells);

const flatAxes = (extent: Extent): string => `${pointDimensions(extent).map((points) => points === 1)}`;

/** A placement for each of the pieces, which are not empty. Those that are not parts of one grid stay as they are. */
export function placePieces(all: readonly Frame[]): Placement[] {
  const apart = all.map((): Placement => ({}));
  if (all.length < 2 || all.some(({ kind, extent }) => !extent || kind !== all[0].kind)) return apart;
  const frames = all as readonly Structured[];
  const [{ kind, spacing }] = frames;
  const corner = (axis: number): number =>
    frames.reduce(
      (low, { origin }) => ((origin[axis] - low) * spacing[axis] < 0 ? origin[axis] : low),
      frames[0].origin[axis],
    );
  const origin = kind === "image" ? perAxis(corner) : undefined;
  const shifts = [0, 1, 2].map((axis) => {
    if (origin) return imageShifts(frames, axis, origin[axis]);
    return kind === "rectilinear" ? planeShifts(frames, axis) : frames.map(() => 0);
  });
  if (!shifts.flat().every((shift) => Math.abs(shift) < 2 ** 30)) return apart;

  const shifted = (extent: Extent, piece: number): Extent =>
    extent.map((index, at) => index + shifts[at >> 1][piece]) as unknown as Extent;
  const extents = frames.map(({ extent }, piece) => shifted(extent, piece));
  const owned = frames.map((frame, piece) => shifted(frame.owned, piece));
  const around = extentAround(owned);
  // Sheets that lie one above another are no solid.
  if (owned.some((extent) => flatAxes(extent) !== flatAxes(around))) return apart;
  // Sides inside a whole extent are taken for inner ones, which they are only if the pieces fill it.
  const fills =
    owned.reduce((sum, extent) => sum + cellsIn(extent), 0) === cellsIn(around) && startApart(owned);
  const common = { ...(origin && { origin, spacing }), ...(fills && { wholeExtent: extentAround(extents) }) };
  return extents.map((extent) => ({ ...common, extent }));
}

// Places the camera: as the user says, and for whatever they leave out, so that the data fills the picture.
import { perAxis } from "../../data/counts.ts";
import type { Bounds, Vector3 } from "../../data/dataset.ts";
import { CatalyzeError, quote } from "../../diagnostics/problem.ts";
import { mapPoints, rotation } from "../../kernels/math/affine.ts";
import type { ValuesOf } from "../../pipeline/property.ts";
import { boolean, choice, number, optional, vector3 } from "../../pipeline/property-types.ts";
import type { Box } from "../drawing/shapes.ts";
import type { Shot } from "../drawing/view.ts";
import type { Axes, Camera } from "./camera.ts";
import {
  areParallel,
  cornersOf,
  cross,
  diagonalOf,
  difference,
  dot,
  holdsAnything,
  joinBounds,
  middleOf,
  moved,
  scaled,
  sidesOf,
  unit,
  withSize,
} from "./space.ts";

const RADIANS = Math.PI / 180;
const Y_AXIS: Vector3 = [0, 1, 0];
const Z_AXIS: Vector3 = [0, 0, 1];
/** Shows three sides of a box, with x to the right and z upwards, and no two edges in line. */
const OBLIQUE: Vector3 = [-0.5, 0.76, -0.42];
/** The near plane's share of the greatest depth, unless the camera is put close to its focal point. */
const NEAREST = 1e-4;

export const DIRECTIONS = {
  "+X": [1, 0, 0],
  "-X": [-1, 0, 0],
  "+Y": [0, 1, 0],
  "-Y": [0, -1, 0],
  "+Z": [0, 0, 1],
  "-Z": [0, 0, -1],
  Isometric: [-1, -1, -1],
} as const;

export const CAMERA_PROPERTIES = {
  /** Where the camera stands. By default, where it sees all that has been drawn so far. */
  cameraPosition: optional(vector3()),
  /** What it looks at. By default, the middle of the data. */
  cameraFocalPoint: optional(vector3()),
  /** In place of a position: the way that it looks. By default it faces flat data, and sees a solid from above a corner. */
  cameraDirection: optional({
    ...choice(Object.keys(DIRECTIONS) as (keyof typeof DIRECTIONS)[]),
    default: undefined,
  }),
  /** What points upwards. By default y does if `cameraPosition` is given or the camera looks along z, and otherwise z. */
  cameraViewUp: optional(vector3()),
  /** The angle from the bottom of the picture to its top, in degrees. */
  cameraViewAngle: number(30, { min: 0.01, max: 179 }),
  /** Draws without perspective. */
  cameraParallelProjection: boolean(false),
  /** Without perspective: half the height that the picture spans. By default the data fits. */
  cameraParallelScale: optional(number(undefined, { min: Number.MIN_VALUE })),
  /** Degrees by which the camera then goes around its focal point, to its right. */
  azimuth: number(0),
  /** Degrees by which it then rises. */
  elevation: number(0),
  /** Makes everything this many times larger. */
  zoom: number(1, { min: 1e-6, max: 1e6 }),
};

type Settings = ValuesOf<typeof CAMERA_PROPERTIES>;

export interface Subject {
  /** The box around everything. It must have a size. */
  readonly bounds: Bounds;
  /** What the camera is fitted to: the corners of the box of each Show. */
  readonly corners: readonly Vector3[];
  /** The normal of its plane, if it is flat. */
  readonly facing?: Vector3;
}

/** `boxes` has one box for each Show. */
export function subjectOf(shown: readonly Pick<Subject, "facing">[], boxes: readonly Bounds[]): Subject {
  const [facing, ...others] = shown.filter((_, at) => holdsAnything(boxes[at])).map((one) => one.facing);
  const isFlat = facing && others.every((other) => other && areParallel(other, facing));
  const around = boxes.reduce(joinBounds);
  const bounds = withSize(around);
  const corners = (bounds === around ? boxes.filter(holdsAnything) : [bounds]).flatMap(cornersOf);
  return { bounds, corners, facing: isFlat ? facing : undefined };
}

export function checkCamera({
  cameraPosition,
  cameraFocalPoint,
  cameraDirection,
  cameraViewUp,
}: Settings): void {
  function refuse(key: string, reason: string, remedy: string): never {
    throw new CatalyzeError(reason, { path: [key], remedy });
  }
  if (cameraPosition && cameraDirection)
    refuse("cameraDirection", "The camera has both a position and a direction.", "Remove one of them.");
  const sight = cameraPosition && cameraFocalPoint && difference(cameraFocalPoint, cameraPosition);
  if (sight && !sight.some(Boolean))
    refuse(
      "cameraPosition",
      `The camera stands on its focal point, ${quote(cameraFocalPoint)}.`,
      "Move one of them.",
    );
  const forward = cameraDirection ? DIRECTIONS[cameraDirection] : sight;
  if (cameraViewUp && (!cameraViewUp.some(Boolean) || (forward && areParallel(forward, cameraViewUp))))
    refuse(
      "cameraViewUp",
      `${quote(cameraViewUp)} does not say what points upwards.`,
      "Give a direction across the line of sight.",
    );
}

function usualDirection({ bounds, facing }: Subject): Vector3 {
  const flatAxis = sidesOf(bounds).findLastIndex((side) => side <= 1e-6 * diagonalOf(bounds));
  const normal = flatAxis < 0 ? facing : perAxis((axis) => Number(axis === flatAxis));
  if (!normal) return OBLIQUE;
  return dot(normal, OBLIQUE) > 0 ? normal : scaled(normal, -1);
}

function turned(vector: Vector3, axis: Vector3, degrees: number): Vector3 {
  const result = mapPoints(rotation(axis, degrees), Float64Array.from(vector), new Float64Array(3));
  return perAxis((at) => result[at]);
}

function axesOf(sight: Vector3, settings: Settings, [phi, theta]: readonly number[]): Axes {
  const usual = settings.cameraPosition ? [Y_AXIS, Z_AXIS] : [Z_AXIS, Y_AXIS];
  const pole = [settings.cameraViewUp, ...usual].find((axis) => axis && !areParallel(axis, sight)) as Vector3;
  const level = turned(unit(sight), pole, settings.azimuth + phi);
  const right = unit(cross(level, pole));
  const forward = turned(level, right, -settings.elevation - theta);
  return { right, up: cross(right, forward), forward };
}

/** The corners of the data as the camera's axes see them from the focal point. */
function offsetsOf(corners: readonly Vector3[], focus: Vector3, { right, up, forward }: Axes): Vector3[] {
  return corners
    .map((corner) => difference(corner, focus))
    .map((offset) => [dot(offset, right), dot(offset, up), dot(offset, forward)]);
}

/**
 * Where the camera must stand for all offsets to lie between two opposite sides of the stage, which spread by `slope`
 * for each unit of depth: how far aside along one of its axes, and how far back.
 */
function stance(offsets: readonly Vector3[], axis: number, slope: number): [aside: number, back: number] {
  const [high, low] = [1, -1].map((side) =>
    Math.max(...offsets.map((offset) => side * offset[axis] - slope * offset[2])),
  );
  return [(high - low) / 2, (high + low) / (2 * slope)];
}

/**
 * `image` is the whole picture, and `stage` the part of it that labels leave free, both in pixels.
 * The subject's corners fit the stage. On an orbit the sphere around them does, so that it keeps its size at every angle.
 */
export function placeCamera(given: Settings, subject: Subject, shot: Shot, image: Box, stage: Box): Camera {
  const { cameraPosition, cameraDirection, cameraParallelProjection: isParallel } = given;
  const { bounds } = subject;
  const middle = middleOf(bounds);
  const sight = cameraPosition && difference(given.cameraFocalPoint ?? middle, cameraPosition);
  const named = cameraDirection ? DIRECTIONS[cameraDirection] : usualDirection(subject);
  const axes = axesOf(sight?.some(Boolean) ? sight : named, given, shot.orbit ?? [0, 0]);

  const kept: Partial<Settings> = shot.fitToScreen ? {} : given;
  const keptDistance = kept.cameraPosition && sight && Math.hypot(...sight);
  const frame = keptDistance === undefined ? stage : image;
  const halves = [frame.width / 2, frame.height / 2];
  const focus = kept.cameraFocalPoint ?? middle;
  const corners = offsetsOf(subject.corners, focus, axes);
  const radius = Math.max(...corners.map((offset) => Math.hypot(...offset)));
  // With their mirror images, the corners keep a given focal point in the middle.
  const offsets = kept.cameraFocalPoint
    ? corners.flatMap(([x, y, z]): Vector3[] => [
        [x, y, z],
        [-x, -y, z],
      ])
    : corners;

  const focalLength = image.height / 2 / Math.tan((given.cameraViewAngle * RADIANS) / 2);
  const [[x, backForWidth], [y, backForHeight]] = halves.map((half, axis) =>
    stance(offsets, axis, half / focalLength),
  );
  const sphereFit = Math.min(...halves) / radius;
  const boxFit = Math.min(
    ...offsets.flatMap((offset) => halves.map((half, axis) => half / Math.abs(offset[axis]))),
  );
  const fitted = shot.orbit
    ? Math.hypot(radius, focalLength / sphereFit)
    : Math.max(backForWidth, backForHeight, ...offsets.map((offset) => radius / 10 - offset[2]));
  const distance = keptDistance ?? fitted;
  const slides = keptDistance === undefined && !shot.orbit && !isParallel;
  const center = slides ? moved(moved(focus, axes.right, x), axes.up, y) : focus;
  const parallelFit = shot.orbit || boxFit === Infinity ? sphereFit : boxFit;
  const parallelLength = kept.cameraParallelScale ? image.height / 2 / kept.cameraParallelScale : parallelFit;

  const far = distance + 2 * radius;
  return {
    ...axes,
    position: moved(center, axes.forward, -distance),
    isParallel,
    focalLength: (isParallel ? parallelLength : focalLength) * (kept.zoom ?? 1),
    centerX: frame.x + halves[0],
    centerY: frame.y + halves[1],
    near: isParallel ? distance - 2 * radius : Math.min(NEAREST * far, (keptDistance ?? far) / 100),
    far,
  };
}

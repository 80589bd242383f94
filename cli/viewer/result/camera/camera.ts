// The camera, as the properties of a RenderView. It is placed and turned by the code that places a Screenshot's.
import { perAxis } from "../../../../core/data/counts.ts";
import type { Vector3 } from "../../../../core/data/dataset.ts";
import type { Axes } from "../../../../core/rendering/scene/camera.ts";
import {
  CAMERA_PROPERTIES,
  checkCamera,
  placeCamera,
  type Subject,
} from "../../../../core/rendering/scene/framing.ts";
import {
  cross,
  diagonalOf,
  difference,
  dot,
  middleOf,
  moved,
  unit,
} from "../../../../core/rendering/scene/space.ts";
import type { CameraSettings } from "../content/props.ts";
import { parseKnown } from "../content/settings.ts";

const RADIANS = Math.PI / 180;
const SHOT = {
  magnification: 1,
  fitToScreen: false,
  rescaleToDataRange: false,
  transparentBackground: false,
};
/** Pixels that a fitted subject leaves free: for the legend at the side, and above and below. */
const MARGINS = [110, 28];
/** The view spans at most this many times the subject's size, and at least that size over this. */
const ZOOM_LIMIT = 1e4;

export interface Size {
  readonly width: number;
  readonly height: number;
}

const slopeOf = ({ cameraViewAngle }: CameraSettings): number => Math.tan((cameraViewAngle * RADIANS) / 2);
const sightOf = (camera: CameraSettings): Vector3 =>
  difference(camera.cameraFocalPoint, camera.cameraPosition);
const distanceOf = (camera: CameraSettings): number => Math.hypot(...sightOf(camera));

/** Half the height that the view spans at the focal point. */
export function reachOf(camera: CameraSettings): number {
  return camera.cameraParallelScale ?? distanceOf(camera) * slopeOf(camera);
}

export function axesOf(camera: CameraSettings): Axes {
  const forward = unit(sightOf(camera));
  return { forward, up: camera.cameraViewUp, right: cross(forward, camera.cameraViewUp) };
}

/** The camera that a RenderView's properties give. What they leave out is fitted to the subject. */
export function resolveCamera(view: object, subject: Subject, { width, height }: Size): CameraSettings {
  const given = parseKnown("RenderView", CAMERA_PROPERTIES, view);
  checkCamera(given);
  const focus = given.cameraFocalPoint ?? middleOf(subject.bounds);
  const [x, y] = [Math.min(MARGINS[0], width / 6), Math.min(MARGINS[1], height / 6)];
  const stage = { x, y, width: width - 2 * x, height: height - 2 * y };
  const image = { x: 0, y: 0, width, height };
  const placed = placeCamera({ ...given, cameraFocalPoint: focus }, subject, SHOT, image, stage);
  const reach = height / 2 / placed.focalLength;
  // To fit data that lies far behind a given focal point, the camera goes past that.
  const isAhead = dot(difference(focus, placed.position), placed.forward) > 0;
  const isZoomed = !placed.isParallel && given.zoom !== 1;
  return {
    cameraPosition: placed.position,
    cameraFocalPoint: isAhead ? focus : moved(placed.position, placed.forward, diagonalOf(subject.bounds)),
    cameraViewUp: placed.up,
    cameraViewAngle: isZoomed ? (2 * Math.atan(reach)) / RADIANS : given.cameraViewAngle,
    cameraParallelProjection: placed.isParallel,
    cameraParallelScale: placed.isParallel ? reach : undefined,
  };
}

/** Goes around the focal point, by degrees to the camera's right and upwards. */
export function orbited(
  camera: CameraSettings,
  azimuth: number,
  elevation: number,
  subject: Subject,
): CameraSettings {
  const { cameraPosition, cameraViewUp } = resolveCamera({ ...camera, azimuth, elevation }, subject, {
    width: 1,
    height: 1,
  });
  return { ...camera, cameraPosition, cameraViewUp };
}

/** Moves the scene to the right and upwards, by shares of the view's height. */
export function panned(camera: CameraSettings, across: number, upwards: number): CameraSettings {
  const { right, up } = axesOf(camera);
  const span = -2 * reachOf(camera);
  const shifted = (point: Vector3): Vector3 => moved(moved(point, right, across * span), up, upwards * span);
  return {
    ...camera,
    cameraPosition: shifted(camera.cameraPosition),
    cameraFocalPoint: shifted(camera.cameraFocalPoint),
  };
}

function withReach(camera: CameraSettings, reach: number): CameraSettings {
  if (camera.cameraParallelProjection) return { ...camera, cameraParallelScale: reach };
  const cameraPosition = moved(camera.cameraFocalPoint, axesOf(camera).forward, -reach / slopeOf(camera));
  return { ...camera, cameraPosition, cameraParallelScale: undefined };
}

/** Makes what lies at the focal point `factor` times larger. */
export function zoomed(camera: CameraSettings, factor: number, { bounds }: Subject): CameraSettings {
  const size = diagonalOf(bounds);
  return withReach(
    camera,
    Math.min(size * ZOOM_LIMIT, Math.max(size / ZOOM_LIMIT, reachOf(camera) / factor)),
  );
}

/** What lies at the focal point keeps its size. */
export function withProjection(camera: CameraSettings, cameraParallelProjection: boolean): CameraSettings {
  return withReach({ ...camera, cameraParallelProjection }, reachOf(camera));
}

/** The depths between which all the corners lie, from a camera that may stand among them. */
export function depthRange(camera: CameraSettings, { corners, bounds }: Subject): [number, number] {
  const { forward } = axesOf(camera);
  const depths = corners.map((corner) => dot(difference(corner, camera.cameraPosition), forward));
  const margin = diagonalOf(bounds) / 4;
  const [near, far] = [Math.min(...depths) - margin, Math.max(...depths) + margin];
  if (camera.cameraParallelProjection) return [near, far];
  const ahead = Math.max(far, margin);
  return [Math.max(near, Math.min(ahead / 1000, distanceOf(camera) / 10)), ahead];
}

/** With only the digits that a picture can show, for a pipeline file. */
export function rounded(camera: CameraSettings): CameraSettings {
  function round(value: number, size: number): number {
    const step = 10 ** (Math.floor(Math.log10(size)) - 4);
    return Number((Math.round(value / step) * step).toPrecision(15)) + 0;
  }
  const size = Math.min(reachOf(camera), distanceOf(camera));
  const { cameraParallelProjection, cameraParallelScale: scale } = camera;
  return {
    cameraPosition: perAxis((axis) => round(camera.cameraPosition[axis], size)),
    cameraFocalPoint: perAxis((axis) => round(camera.cameraFocalPoint[axis], size)),
    cameraViewUp: perAxis((axis) => round(camera.cameraViewUp[axis], 0.1)),
    cameraViewAngle: round(camera.cameraViewAngle, camera.cameraViewAngle),
    cameraParallelProjection,
    ...(scale === undefined ? {} : { cameraParallelScale: round(scale, scale) }),
  };
}

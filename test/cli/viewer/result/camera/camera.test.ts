import fc from "fast-check";
import { expect, test } from "vitest";
import {
  depthRange,
  resolveCamera,
  rounded,
  withProjection,
} from "../../../../../cli/viewer/result/camera/camera.ts";
import { dragBy, keyMove, Pointers, wheelMove } from "../../../../../cli/viewer/result/camera/gestures.ts";
import { parseProperties } from "../../../../../core/pipeline/property.ts";
import { project } from "../../../../../core/rendering/raster/projection.ts";
import { CAMERA_PROPERTIES, placeCamera, subjectOf } from "../../../../../core/rendering/scene/framing.ts";

const IMAGE = { x: 0, y: 0, width: 800, height: 600 };
const cube = (middle = 0, half = 1) =>
  subjectOf([{}], [[0, 1, 2].flatMap(() => [middle - half, middle + half])]);
const front = (view = {}) => resolveCamera({ cameraDirection: "-Z", ...view }, cube(), IMAGE);

/** Where a RenderView with these properties draws a point. */
function pixelOf(view, point, subject = cube()) {
  const settings = parseProperties("RenderView", CAMERA_PROPERTIES, view);
  const camera = placeCamera(settings, subject, {}, IMAGE, IMAGE);
  const [x, y] = project(Float64Array.from(point), { camera, samples: 1 }, new Float32Array(3));
  return [x, y + 0.5];
}
const near = (pixel) => pixel.map((value) => expect.closeTo(value, 0));

test("a fitted camera sees all of the data, at any size and however far from the origin", () => {
  const angle = fc.integer({ min: -180, max: 180 });
  const place = fc.constantFrom([0, 1], [0, 1e-9], [6.4e6, 0.01], [1e21, 1e19]);
  const property = fc.property(place, angle, angle, fc.boolean(), (box, azimuth, elevation, isParallel) => {
    const subject = cube(...box);
    const camera = resolveCamera(
      { azimuth, elevation, cameraParallelProjection: isParallel },
      subject,
      IMAGE,
    );
    const pixels = subject.corners.map((corner) => pixelOf(camera, corner, subject));
    const reach = pixels.map(([x, y]) => Math.max(Math.abs(x - 400) / 290, Math.abs(y - 300) / 272));
    expect(Math.max(...reach)).toBeCloseTo(1, 3);
    // The digits that go into a pipeline file give the same picture.
    expect(subject.corners.map((corner) => pixelOf(rounded(camera), corner, subject))).toEqual(
      pixels.map(near),
    );
  });
  fc.assert(property, { seed: 8, numRuns: 40 });
});

test.each([
  { zoom: 2, azimuth: 30 },
  { cameraParallelProjection: true, cameraParallelScale: 3, zoom: 2 },
])("a RenderView's camera with %j comes back with the same framing", (adjustments) => {
  const view = { CameraPosition: [3, 4, 5], cameraFocalPoint: [0.5, 0, 0], ...adjustments };
  const camera = resolveCamera({ type: "RenderView", viewSize: [1, 1], ...view }, cube(), IMAGE);
  expect(pixelOf(camera, [1, -1, 1])).toEqual(near(pixelOf(view, [1, -1, 1])));
});

test("a camera that is fitted past its focal point still looks at the data", () => {
  const camera = front({ cameraFocalPoint: [0, 0, 100] });
  expect(camera.cameraFocalPoint[2]).toBeLessThan(camera.cameraPosition[2]);
});

test("a camera that a RenderView would refuse is refused", () => {
  expect(() => front({ cameraViewUp: [0, 0, 1] })).toThrow("does not say what points upwards");
});

test.each([false, true])("the scene follows a pointer that moves it (parallel: %s)", (isParallel) => {
  const camera = dragBy(60 / 600, 30 / 600, true)(front({ cameraParallelProjection: isParallel }), cube());
  expect(pixelOf(camera, [0, 0, 0])).toEqual(near([460, 330]));
});

test("an arrow key turns the near side of the scene its way, and 36 of them turn it once around", () => {
  const press = (camera, key) => keyMove({ key, shiftKey: false })(camera, cube());
  expect(pixelOf(press(front(), "ArrowRight"), [0, 0, 1])[0]).toBeGreaterThan(420);
  expect(pixelOf(press(front(), "ArrowUp"), [0, 0, 1])[1]).toBeLessThan(280);
  expect(rounded(Array(36).fill("ArrowUp").reduce(press, front()))).toEqual(rounded(front()));
  expect(keyMove({ key: "Tab", shiftKey: false })).toBeUndefined();
});

test("the wheel and a pinch double the size, and a change of projection keeps it", () => {
  const offset = (camera) => pixelOf(camera, [0.1, 0, 0])[0] - 400;
  const pointers = new Pointers();
  const finger = (pointerId, clientX) => ({ pointerId, clientX, clientY: 300, buttons: 1, shiftKey: false });
  pointers.press(finger(1, 350));
  pointers.press(finger(2, 450));
  const pinch = [pointers.move(finger(1, 300), 600), pointers.move(finger(2, 500), 600)];
  const pinched = pinch.reduce((camera, move) => move(camera, cube()), front());
  expect(offset(pinched) - (pixelOf(pinched, [0, 0, 0])[0] - 400)).toBeCloseTo(2 * offset(front()), 2);
  expect(offset(wheelMove({ deltaY: -500, deltaMode: 0 })(front(), cube()))).toBeCloseTo(
    2 * offset(front()),
    2,
  );
  expect(offset(withProjection(front(), true))).toBeCloseTo(offset(front()), 2);
  expect(rounded(withProjection(withProjection(front(), true), false))).toEqual(rounded(front()));
});

test("however far it zooms in, the camera stays apart from its focal point and draws it", () => {
  const camera = wheelMove({ deltaY: -1e6, deltaMode: 0 })(front(), cube());
  const [nearest, farthest] = depthRange(camera, cube());
  expect(nearest).toBeGreaterThan(0);
  expect(nearest).toBeLessThan(camera.cameraPosition[2]);
  expect(farthest).toBeGreaterThan(1 + camera.cameraPosition[2]);
});

import type { Bounds } from "../data/dataset.ts";
import type { Context } from "../pipeline/context.ts";
import { defineGlobalFilter } from "../pipeline/define.ts";
import { type ValuesOf, wrongValue } from "../pipeline/property.ts";
import { boolean, integer, optional } from "../pipeline/property-types.ts";
import { color, mix, packColor } from "./color/color.ts";
import type { Box } from "./drawing/shapes.ts";
import {
  checkImageSize,
  type Picture,
  pageOf,
  type Shot,
  VIEW_PROPERTIES,
  type View,
} from "./drawing/view.ts";
import { CARRIER, expectCargo, gives } from "./nodes/connections.ts";
import { render } from "./raster/render.ts";
import { actorsOf } from "./scene/actors.ts";
import { annotate, orientationAxes } from "./scene/annotations.ts";
import { CAMERA_PROPERTIES, checkCamera, placeCamera, subjectOf } from "./scene/framing.ts";
import type { Representation } from "./scene/representation.ts";
import { joinBounds, NO_BOUNDS } from "./scene/space.ts";

function sampleCount() {
  function parse(given: unknown): number {
    if (typeof given === "number" && [1, 2, 4, 8, 16].includes(given)) return given;
    throw wrongValue(given, "1, 2, 4, 8 or 16");
  }
  return { ...integer(4, { min: 1, max: 16 }), parse };
}

const PROPERTIES = {
  ...VIEW_PROPERTIES,
  /** A second colour, for the top of the picture. The background then fades from one to the other. */
  background2: optional(color()),
  ...CAMERA_PROPERTIES,
  /** Draws the directions of x, y and z in the lower left corner. */
  orientationAxesVisibility: boolean(true),
  /** Samples in each pixel, which smooth the edges: 1, 2, 4, 8 or 16. */
  multiSamples: sampleCount(),
};

type Settings = ValuesOf<typeof PROPERTIES>;

function draw(
  shown: readonly Representation[],
  boxesSoFar: readonly Bounds[],
  settings: Settings,
  shot: Shot,
  context: Context,
): Picture | undefined {
  const { magnification } = shot;
  const { background, background2 = background, orientationAxesVisibility: hasAxes } = settings;
  const page = pageOf({ ...settings, background: mix(background, background2, 0.5) });
  const actors = actorsOf(shown, page, shot.rescaleToDataRange);
  const { shapes, stage } = annotate(actors, page, hasAxes);

  const magnified = ({ x, y, width, height }: Box): Box => ({
    x: x * magnification,
    y: y * magnification,
    width: width * magnification,
    height: height * magnification,
  });
  const image = magnified({ x: 0, y: 0, ...page });
  const subject = subjectOf(shown, shot.fitToScreen ? shown.map(({ bounds }) => bounds) : boxesSoFar);
  const camera = placeCamera(settings, subject, shot, image, magnified(stage));
  const backdrop = new Int32Array(image.height).map((_, y) =>
    shot.transparentBackground ? 0 : packColor(mix(background2, background, (y + 0.5) / image.height)),
  );
  const frame = { ...image, camera, magnification, samples: settings.multiSamples, backdrop };
  const pixels = render(actors, frame, context);
  if (hasAxes) shapes.push(...orientationAxes(camera, page));
  return pixels && { width: page.width, height: page.height, magnification, pixels, shapes };
}

/**
 * A scene of one or more Shows, with a camera, for a Screenshot or a CinemaWriter. It needs no GPU and no display.
 * Each rank draws its own part, and the images are composited by depth.
 * @lacks AxesGrid, UseFXAA, UseLight, EnableRayTracing, StereoRender, HiddenLineRemoval
 */
export const RenderView = defineGlobalFilter({
  name: "RenderView",
  memory: "negligible",
  ...gives("view"),
  ports: { input: { multiple: true, takes: "representation" } },
  properties: PROPERTIES,
  sharesState: true,
  validate(settings, { input }) {
    expectCargo("RenderView", "representation", input);
    checkImageSize(settings.viewSize, "viewSize");
    checkCamera(settings);
  },
  execute(input, settings, context): View {
    const shown = input as readonly Representation[];
    // A camera that followed every step would make a film shake.
    const past = context.state(() => ({ boxes: shown.map(() => NO_BOUNDS) }));
    const boxes = shown.map(({ bounds }, at) => joinBounds(past.boxes[at], bounds));
    past.boxes = boxes;
    return {
      ...CARRIER,
      blocks: shown.map((data) => ({ data })),
      draw: (shot, writer) => draw(shown, boxes, settings, shot, writer),
    };
  },
});

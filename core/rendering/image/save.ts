// What the writers of pictures have in common.
import encodeJpeg from "jpeg-js/lib/encoder.js";
import { bytesOf, type Memory } from "../../data/memory.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import { type Chunk, writeAtomically } from "../../io/output-file.ts";
import { withScratch } from "../../kernels/arrays/scratch.ts";
import type { Context } from "../../pipeline/context.ts";
import type { PipelineNode, Preview, Upstream } from "../../pipeline/declaration.ts";
import type { ValuesOf } from "../../pipeline/property.ts";
import { boolean, integer } from "../../pipeline/property-types.ts";
import { paint } from "../drawing/paint.ts";
import { checkImageSize, type Picture, type Shot, type View } from "../drawing/view.ts";
import { expectCargo } from "../nodes/connections.ts";
import { encodePng } from "./png.ts";
import { encodeSvg } from "./svg.ts";

export const VIEW_PORT = { input: { takes: "view" } } as const;

export const SHOT_PROPERTIES = {
  /** Makes the image this many times as wide and as high as the view. Text and lines grow with it. */
  magnification: integer(1, { min: 1 }),
  /** Keeps the camera's direction, and moves it so that this step's data fills the picture. */
  fitToScreen: boolean(false),
  /** Gives every colour map the range of this step's data, whatever its Show says. */
  rescaleToDataRange: boolean(false),
  /** Leaves the background clear. Not for JPEG. */
  transparentBackground: boolean(false),
  /** For PNG: from 0, which stores the pixels as they are, to 9, which is the slowest. */
  compressionLevel: integer(1, { min: 0, max: 9 }),
  /** For JPEG: from 1 to 100. */
  quality: integer(95, { min: 1, max: 100 }),
};

type Settings = ValuesOf<typeof SHOT_PROPERTIES>;

const isSvg = (path: string): boolean => /\.svg$/i.test(path);
const isJpeg = (path: string): boolean => /\.jpe?g$/i.test(path);

/** Returns the view's node. `path` need only end as the files will. */
export function checkShot(
  owner: string,
  settings: Settings,
  path: string,
  input: readonly Upstream[],
): PipelineNode {
  const [view] = expectCargo(owner, "view", input);
  const size = (view.properties.viewSize as readonly number[]).map((side) => side * settings.magnification);
  checkImageSize(size, "magnification");
  if (settings.transparentBackground && isJpeg(path)) {
    throw new CatalyzeError("A JPEG cannot be transparent.", {
      path: ["transparentBackground"],
      remedy: "Write a PNG.",
    });
  }
  return view;
}

function encode(picture: Picture, path: string, settings: Settings, memory: Memory): Chunk {
  const png = (of: Picture): Buffer =>
    encodePng(paint(of, memory), settings.transparentBackground, settings.compressionLevel, memory);
  if (isSvg(path)) return encodeSvg(picture, picture.pixels && png({ ...picture, shapes: [] }));
  if (!isJpeg(path)) return png(picture);
  const { width, height, pixels } = paint(picture, memory);
  return encodeJpeg({ width, height, data: bytesOf(pixels) }, settings.quality).data;
}

/** On the first rank, what `savePicture` would write. Collective. */
export function previewPicture(
  view: View,
  shot: Settings,
  path: string,
  context: Context,
): Preview | undefined {
  const picture = view.draw(shot, context);
  if (!picture) return undefined;
  const content = encode(picture, path, shot, context);
  return {
    mediaType: isSvg(path) ? "image/svg+xml" : isJpeg(path) ? "image/jpeg" : "image/png",
    bytes: typeof content === "string" ? Buffer.from(content) : content,
  };
}

/** Draws a view, and has the first rank write it in the format that `path` ends with. Collective. */
export function savePicture(view: View, shot: Settings & Shot, path: string, context: Context): void {
  withScratch(context, (scratch) => {
    const picture = view.draw(shot, scratch);
    if (!picture) return;
    const content = encode(picture, path, shot, scratch);
    writeAtomically(path, (output) => output.write(content));
  });
}

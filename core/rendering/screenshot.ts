import { fileNameWith } from "../io/extension.ts";
import { defineWriter } from "../pipeline/define.ts";
import { outputPath } from "../pipeline/file-name.ts";
import type { View } from "./drawing/view.ts";
import { checkShot, previewPicture, SHOT_PROPERTIES, savePicture, VIEW_PORT } from "./image/save.ts";

/**
 * Saves a view as PNG, JPEG or SVG. In SVG a chart is all lines and text, and a scene is an image under its labels.
 * @lacks ImageResolution, FontScaling, OverrideColorPalette, StereoMode
 */
export const Screenshot = defineWriter({
  name: "Screenshot",
  ports: VIEW_PORT,
  properties: {
    /** Where to write; `%t` is the step. The extension says the format, and is .png if left out. */
    fileName: fileNameWith("png", "jpg", "jpeg", "svg"),
    ...SHOT_PROPERTIES,
  },
  validate(settings, { input }) {
    checkShot("Screenshot", settings, settings.fileName, input);
  },
  execute(view, settings, context) {
    savePicture(view as View, settings, outputPath(settings.fileName, context), context);
  },
  preview: (view, settings, context) => previewPicture(view as View, settings, settings.fileName, context),
});

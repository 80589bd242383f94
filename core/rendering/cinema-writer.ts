import { join } from "node:path";
import { CatalyzeError } from "../diagnostics/problem.ts";
import { fileNameWith } from "../io/extension.ts";
import { defineWriter } from "../pipeline/define.ts";
import { namesEachStep, outputPath } from "../pipeline/file-name.ts";
import { choice, list, number } from "../pipeline/property-types.ts";
import { imagesOf, recordImages, rewindDatabase } from "./cinema/database.ts";
import type { Shot, View } from "./drawing/view.ts";
import { type Angles, checkAngles } from "./image/angles.ts";
import { checkShot, previewPicture, SHOT_PROPERTIES, savePicture, VIEW_PORT } from "./image/save.ts";

/** A database of the one angle (0, 0) leaves the camera exactly as it is. */
function shotFrom<Settings extends Angles>(
  orbit: Shot["orbit"],
  settings: Settings,
): Settings & Pick<Shot, "orbit"> {
  return { ...settings, orbit: [...settings.phi, ...settings.theta].some(Boolean) ? orbit : undefined };
}

/**
 * Saves a view over time and from several angles as a Cinema database: a folder with the images, a data.csv that lists
 * them, and an index.html to scrub through them without a network. After a restart it keeps the earlier steps.
 */
export const CinemaWriter = defineWriter({
  name: "CinemaWriter",
  ports: VIEW_PORT,
  properties: {
    /** The folder, which ends in .cdb. It holds all steps. */
    fileName: fileNameWith("cdb"),
    /** Degrees by which the camera goes around its focal point. */
    phi: list(number(undefined, { min: -360, max: 360 }), [0]),
    /** Degrees by which it rises. Each is drawn with each of `phi`, at most 1000 pairs. */
    theta: list(number(undefined, { min: -180, max: 180 }), [0]),
    /** The format of the images. */
    format: choice(["png", "jpg", "svg"]),
    ...SHOT_PROPERTIES,
  },
  validate(settings, { input }) {
    const { fileName, phi, theta, format } = settings;
    const view = checkShot("CinemaWriter", settings, `.${format}`, input);
    if (namesEachStep(fileName))
      throw new CatalyzeError("One database holds all steps.", {
        path: ["fileName"],
        remedy: "Remove the %t, {timestep} or {time}.",
      });
    checkAngles({ phi, theta }, view);
  },
  rewind({ fileName }, context) {
    if (context.rank === 0) rewindDatabase(outputPath(fileName, context), context);
  },
  execute(view, settings, context) {
    const { phi, theta, format } = settings;
    const folder = outputPath(settings.fileName, context);
    for (const { orbit, file } of imagesOf(context.step, settings, format))
      savePicture(view as View, shotFrom(orbit, settings), join(folder, file), context);
    if (context.rank === 0) recordImages(folder, { phi, theta, format }, context);
  },
  preview(view, settings, context) {
    const [{ orbit, file }] = imagesOf(context.step, settings, settings.format);
    return previewPicture(view as View, shotFrom(orbit, settings), file, context);
  },
});

import { join } from "node:path";
import { CatalyzeError } from "../diagnostics/problem.ts";
import { fileNameWith } from "../io/extension.ts";
import { defineWriter } from "../pipeline/define.ts";
import { namesEachStep, outputPath } from "../pipeline/file-name.ts";
import { choice, list, number } from "../pipeline/property-types.ts";
import { type Angles, Database, imagesOf } from "./cinema/database.ts";
import type { Shot, View } from "./drawing/view.ts";
import { checkShot, previewPicture, SHOT_PROPERTIES, savePicture, VIEW_PORT } from "./image/save.ts";

const MOST_ANGLES = 1000;

function refuse(key: string, reason: string, remedy: string): never {
  throw new CatalyzeError(reason, { path: [key], remedy });
}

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
    if (namesEachStep(fileName)) refuse("fileName", "One database holds all steps.", "Remove the %t.");
    for (const [key, angles] of Object.entries({ phi, theta })) {
      if (angles.length === 0 || new Set(angles).size < angles.length)
        refuse(
          key,
          "This is not a list of different angles.",
          "Give each angle once, such as [0, 90, 180, 270].",
        );
      if (angles.some(Boolean) && !("cameraPosition" in view.properties))
        refuse(key, "A chart has no camera to turn.", "Remove the angles.");
    }
    if (phi.length * theta.length > MOST_ANGLES)
      refuse(
        "phi",
        `Each step would have ${phi.length * theta.length} images, and the limit is ${MOST_ANGLES}.`,
        "Give fewer angles.",
      );
  },
  execute(view, settings, context) {
    const { phi, theta, format } = settings;
    const folder = outputPath(settings.fileName, context);
    for (const { orbit, file } of imagesOf(context.step, settings, format))
      savePicture(view as View, shotFrom(orbit, settings), join(folder, file), context);
    if (context.rank === 0) context.state(() => new Database(folder)).record({ phi, theta }, format, context);
  },
  preview(view, settings, context) {
    const [{ orbit, file }] = imagesOf(context.step, settings, settings.format);
    return previewPicture(view as View, shotFrom(orbit, settings), file, context);
  },
});

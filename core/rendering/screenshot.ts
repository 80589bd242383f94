import { CatalyzeError } from "../diagnostics/problem.ts";
import { fileNameWith } from "../io/extension.ts";
import { defineWriter } from "../pipeline/define.ts";
import { outputPath } from "../pipeline/file-name.ts";
import { list, number, optional } from "../pipeline/property-types.ts";
import { numberFormat } from "../text/number-format.ts";
import type { View } from "./drawing/view.ts";
import { type Angles, checkAngles } from "./image/angles.ts";
import { checkShot, previewPicture, SHOT_PROPERTIES, savePicture, VIEW_PORT } from "./image/save.ts";

/** As ParaView writes an angle into a name. */
const degrees = (angle: number): string => numberFormat("06.2f")?.(angle) ?? "";

/** Each pair of angles, with what `{camera}` stands for. Without angles there is one picture. */
function shotsOf({ phi, theta }: Partial<Angles>): { orbit?: readonly [number, number]; camera: string }[] {
  if (!phi && !theta) return [{ camera: "" }];
  return (phi ?? [0]).flatMap((around) =>
    (theta ?? [0]).map((up) => ({
      orbit: [around, up] as const,
      camera: `p=${degrees(around)}t=${degrees(up)}`,
    })),
  );
}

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
    /** Saves one picture for each of these angles, by which the camera goes around. `{camera}` in `fileName` names it. */
    phi: optional(list(number())),
    /** The same for angles by which it rises. Each is drawn with each of `phi`, at most 1000 pairs. */
    theta: optional(list(number())),
    ...SHOT_PROPERTIES,
  },
  validate(settings, { input }) {
    const { fileName, phi, theta } = settings;
    const view = checkShot("Screenshot", settings, fileName, input);
    if (!phi && !theta) return;
    checkAngles({ phi: phi ?? [0], theta: theta ?? [0] }, view);
    if (!fileName.includes("{camera}")) {
      const remedy = "Put {camera} into the name.";
      throw new CatalyzeError("The pictures of all angles would have one name.", {
        path: ["fileName"],
        remedy,
      });
    }
  },
  files: (settings) =>
    shotsOf(settings).map(({ camera }) => settings.fileName.replaceAll("{camera}", camera)),
  execute(view, settings, context) {
    for (const { orbit, camera } of shotsOf(settings))
      savePicture(
        view as View,
        { ...settings, orbit },
        outputPath(settings.fileName, context, camera),
        context,
      );
  },
  preview: (view, settings, context) => previewPicture(view as View, settings, settings.fileName, context),
});

import { defineGlobalFilter } from "../pipeline/define.ts";
import { gives } from "./nodes/connections.ts";
import { represent } from "./scene/represent.ts";
import { checkStyle, STYLE } from "./scene/style.ts";

/**
 * Says how a RenderView draws some data, or the text of Text or AnnotateTime. Each rank draws its own part.
 * @lacks MapScalars, Texture, Shade, BlendMode, DataAxesGrid, Position, Scale, Orientation
 */
export const Show = defineGlobalFilter({
  name: "Show",
  memory: "lower-dimension",
  ...gives("representation"),
  // With a layer of ghosts, no walls stand between the pieces of a translucent solid.
  ghostLayers: ({ representation }) => (/Outline|Volume/.test(representation) ? undefined : 1),
  properties: STYLE,
  sharesState: true,
  reads: ({ color, colorBy, representation }) =>
    color || colorBy || representation === "Outline" ? [] : "all",
  carries: () => [],
  needs: ({ representation }) => ({ VolumeRendering: representation === "Volume" }),
  validate: checkStyle,
  execute: (input, style, context) => represent(input, style, context),
});

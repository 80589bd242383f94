import type { DataObject } from "../../data/dataset.ts";
import type { Context } from "../../pipeline/context.ts";
import type { Feature } from "../../pipeline/feature.ts";
import type { Drawable, Frame } from "../raster/frame.ts";
import type { Actor } from "./actors.ts";
import type { Representation } from "./representation.ts";
import type { Style } from "./style.ts";

export interface VolumeFeature extends Feature {
  readonly feature: "VolumeRendering";
  /** @internal This rank's part of data that has its field. Collective. */
  prepare(data: DataObject, style: Style, context: Context): Representation["volume"];
  /** @internal `isAlone` says that no rank draws anything else, so nothing can lie within the volume. */
  stage(actor: Actor, frame: Frame, isAlone: boolean): Drawable[];
}

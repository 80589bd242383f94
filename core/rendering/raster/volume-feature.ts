import type { Actor } from "../scene/actors.ts";
import type { VolumePreparer } from "../scene/volume-preparer.ts";
import type { Bands, Drawable } from "./bands.ts";

export interface VolumeFeature extends VolumePreparer {
  /** @internal `isAlone` says that no rank draws anything else, so nothing can lie within the volume. */
  stage(actor: Actor, bands: Bands, isAlone: boolean): Drawable[];
}

import type { DataObject } from "../../data/dataset.ts";
import type { Context } from "../../pipeline/context.ts";
import type { Feature } from "../../pipeline/feature.ts";
import type { Representation } from "./representation.ts";
import type { Style } from "./style.ts";

/** What a Show needs of volume rendering. */
export interface VolumePreparer extends Feature {
  readonly feature: "VolumeRendering";
  /** @internal This rank's part of data that has its field. Collective. */
  prepare(data: DataObject, style: Style, context: Context): Representation["volume"];
}

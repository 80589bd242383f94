import { SURFACE_DATA } from "./surface-data.mjs";
import { VOLUME_DATA } from "./volume-data.mjs";

/** At scale 1 each has about a million cells, unless its name says otherwise. */
export const DATASETS = { ...VOLUME_DATA, ...SURFACE_DATA };

export { Clip } from "./clip.ts";
export { Contour } from "./contour.ts";
export { IsoVolume } from "./iso-volume.ts";
export { Slice } from "./slice.ts";

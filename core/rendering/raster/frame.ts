import type { Camera } from "../scene/camera.ts";
import type { Band } from "./band.ts";

/** One image to render. */
export interface Frame {
  readonly width: number;
  readonly height: number;
  /** In each pixel. A power of two. */
  readonly samples: number;
  /** Multiplies the widths of lines and points. */
  readonly magnification: number;
  readonly camera: Camera;
  /** The packed colour behind each row of pixels. */
  readonly backdrop: Int32Array;
}

/** Something that leaves its marks in one band after another. */
export interface Drawable {
  draw(band: Band): void;
}

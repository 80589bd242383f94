import type { Camera } from "../scene/camera.ts";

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

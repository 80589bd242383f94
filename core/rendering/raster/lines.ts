import { broughtForward } from "../scene/camera.ts";
import type { Band } from "./band.ts";
import { Layer, type Look, type Setting } from "./layer.ts";
import { cutAtNearPlane } from "./projection.ts";

/** A line stays whole on a surface that falls away by up to this many pixels for each pixel across. */
const STEEPEST_SLOPE = 3;

/** Segments, as unlit ribbons that face the camera. */
export class LineLayer extends Layer {
  readonly #halfWidth: number;
  /** The projected ends of the segment at hand. */
  readonly #ends = new Float32Array(6);

  constructor(setting: Setting, look: Pick<Look, "primitives" | "color" | "field">) {
    const width = setting.actor.style.lineWidth * setting.frame.magnification;
    super(setting, { ...look, size: 2, reach: width });
    this.#halfWidth = width / 2;
  }

  protected drawPrimitive(band: Band, segment: number): void {
    const { screen, connectivity, corners, frame } = this;
    const ends = this.#ends;
    for (let end = 0; end < 2; end++) {
      const point = 3 * connectivity[2 * segment + end];
      if (screen[point + 2] > 0)
        for (let part = 0; part < 3; part++) ends[3 * end + part] = screen[point + part];
      else
        cutAtNearPlane(
          this.xyz,
          3 * connectivity[2 * segment + 1 - end],
          point,
          frame,
          ends.subarray(3 * end),
        );
    }
    const { samples } = band;
    const dx = ends[3] - ends[0];
    const dy = (ends[4] - ends[1]) / samples;
    const scale = this.#halfWidth / Math.sqrt(dx * dx + dy * dy);
    if (scale === Infinity) return;
    // Square ends close the gaps at joints, but would be seen twice there if they were translucent.
    const overhang = this.isOpaque ? 1 : 0;
    for (let corner = 0; corner < 4; corner++) {
      const end = 3 * (corner >> 1);
      const along = end ? overhang : -overhang;
      const side = corner === 0 || corner === 3 ? 1 : -1;
      corners[3 * corner] = ends[end] + scale * (along * dx - side * dy);
      corners[3 * corner + 1] = ends[end + 1] + scale * (along * dy + side * dx) * samples;
      corners[3 * corner + 2] = broughtForward(
        frame.camera,
        ends[end + 2],
        STEEPEST_SLOPE * this.#halfWidth + 1,
      );
    }
    this.fillPolygon(band, 4, segment);
  }

  shade(band: Band, segment: number, x: number, y: number): number {
    const { screen, connectivity, values } = this;
    if (values === undefined) return this.colorOf(segment, 0);
    const a = connectivity[2 * segment];
    const b = connectivity[2 * segment + 1];
    const nearnessA = screen[3 * a + 2];
    const nearnessB = screen[3 * b + 2];
    if (nearnessA < 0 || nearnessB < 0) return this.colorOf(segment, values[nearnessA < 0 ? b : a]);
    const dx = screen[3 * b] - screen[3 * a];
    const dy = (screen[3 * b + 1] - screen[3 * a + 1]) / band.samples;
    const below = y + 0.5 - (screen[3 * a + 1] + 0.5) / band.samples;
    const seen = Math.min(
      1,
      Math.max(0, ((x + 0.5 - screen[3 * a]) * dx + below * dy) / (dx * dx + dy * dy)),
    );
    const share = this.frame.camera.isParallel
      ? seen
      : (seen * nearnessB) / (nearnessA + seen * (nearnessB - nearnessA));
    return this.colorOf(segment, values[a] + share * (values[b] - values[a]));
  }
}

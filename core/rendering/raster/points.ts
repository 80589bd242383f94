import { broughtForward } from "../scene/camera.ts";
import type { Band } from "./band.ts";
import { Layer, type Setting } from "./layer.ts";
import { Lighting } from "./lights.ts";

const SQUARE = [-1, -1, 1, -1, 1, 1, -1, 1];
const DISC = Array.from({ length: 16 }, (_, corner) => (corner * Math.PI) / 8).flatMap((angle) => [
  Math.cos(angle),
  Math.sin(angle),
]);

/** Points, as unlit squares or as discs that are lit like balls. */
export class PointLayer extends Layer {
  readonly #radius: number;
  readonly #outline: Float64Array;
  readonly #lighting: Lighting | undefined;

  constructor(setting: Setting) {
    const { actor, mesh, frame } = setting;
    const { pointSize, renderPointsAsSpheres: isRound } = actor.style;
    const radius = (pointSize * frame.magnification) / 2;
    super(setting, {
      primitives: mesh.points,
      size: 1,
      reach: radius,
      color: actor.faceColor,
      field: mesh.field,
    });
    this.#radius = radius;
    this.#outline = Float64Array.from(isRound ? DISC : SQUARE, (part) => part * radius);
    this.#lighting = isRound && actor.material ? new Lighting(frame.camera, actor.material) : undefined;
  }

  protected drawPrimitive(band: Band, primitive: number): void {
    const { screen, corners } = this;
    const outline = this.#outline;
    const point = 3 * this.connectivity[primitive];
    const nearness = broughtForward(this.frame.camera, screen[point + 2], 2 * this.#radius);
    for (let corner = 0; 2 * corner < outline.length; corner++) {
      corners[3 * corner] = screen[point] + outline[2 * corner];
      corners[3 * corner + 1] = screen[point + 1] + outline[2 * corner + 1] * band.samples;
      corners[3 * corner + 2] = nearness;
    }
    this.fillPolygon(band, outline.length / 2, primitive);
  }

  shade(band: Band, primitive: number, x: number, y: number): number {
    const { screen, values } = this;
    const point = this.connectivity[primitive];
    const color = this.colorOf(primitive, values === undefined ? 0 : values[point]);
    const lighting = this.#lighting;
    if (lighting === undefined) return color;
    const { right, up, forward } = this.frame.camera;
    const aside = (x + 0.5 - screen[3 * point]) / this.#radius;
    const above = ((screen[3 * point + 1] + 0.5) / band.samples - y - 0.5) / this.#radius;
    const towards = Math.sqrt(Math.max(0, 1 - aside * aside - above * above));
    for (let axis = 0; axis < 3; axis++)
      lighting.normal[axis] = aside * right[axis] + above * up[axis] - towards * forward[axis];
    return lighting.lit(color);
  }
}

import type { Floats } from "../../data/array.ts";
import { Ray } from "../scene/camera.ts";
import type { Band } from "./band.ts";
import { Layer, type Setting } from "./layer.ts";
import { Lighting } from "./lights.ts";
import { cutAtNearPlane } from "./projection.ts";
import { fillTriangle } from "./scan.ts";

export class TriangleLayer extends Layer {
  readonly #ray: Ray;
  readonly #lighting: Lighting | undefined;
  readonly #normals: Floats | undefined;
  readonly #isSmooth: boolean;

  constructor(setting: Setting) {
    const { actor, mesh, frame } = setting;
    super(setting, {
      primitives: mesh.triangles,
      size: 3,
      reach: 0,
      color: actor.faceColor,
      field: mesh.field,
    });
    this.#ray = new Ray(frame.camera);
    this.#lighting = actor.material && new Lighting(frame.camera, actor.material);
    this.#normals = mesh.normals;
    this.#isSmooth = !this.hasCellColors && (!actor.material || mesh.normals !== undefined);
  }

  protected drawPrimitive(band: Band, triangle: number): void {
    const { screen, connectivity } = this;
    const a = 3 * connectivity[3 * triangle];
    const b = 3 * connectivity[3 * triangle + 1];
    const c = 3 * connectivity[3 * triangle + 2];
    if (screen[a + 2] < 0 || screen[b + 2] < 0 || screen[c + 2] < 0)
      this.#drawClipped(band, triangle, [a, b, c]);
    else fillTriangle(band, screen, a, b, c, this.firstId + triangle, this.veil);
  }

  /** Sutherland and Hodgman's clipping, against the near plane alone. */
  #drawClipped(band: Band, triangle: number, points: readonly number[]): void {
    const { screen, corners } = this;
    let count = 0;
    for (const [corner, point] of points.entries()) {
      const next = points[(corner + 1) % 3];
      const isSeen = screen[point + 2] > 0;
      if (isSeen) corners.set(screen.subarray(point, point + 3), 3 * count++);
      if (isSeen === screen[next + 2] > 0) continue;
      const [seen, unseen] = isSeen ? [point, next] : [next, point];
      cutAtNearPlane(this.xyz, seen, unseen, this.frame, corners.subarray(3 * count++));
    }
    this.fillPolygon(band, count, triangle);
  }

  /** Neighbours on a smooth surface do. */
  override blendsInto(triangle: number, other: number): boolean {
    if (!this.#isSmooth) return false;
    const ids = this.connectivity;
    const a = ids[3 * other];
    const b = ids[3 * other + 1];
    const c = ids[3 * other + 2];
    for (let at = 3 * triangle; at < 3 * triangle + 3; at++)
      if (ids[at] === a || ids[at] === b || ids[at] === c) return true;
    return false;
  }

  /** The weights of the corners are those of the line of sight's hit (Möller and Trumbore, 1997), so perspective is exact. */
  shade(band: Band, triangle: number, x: number, y: number, sample: number): number {
    const { xyz, connectivity, values } = this;
    const lighting = this.#lighting;
    if (values === undefined && lighting === undefined) return this.colorOf(triangle, 0);
    const a = connectivity[3 * triangle];
    const b = connectivity[3 * triangle + 1];
    const c = connectivity[3 * triangle + 2];
    this.#ray.aim(x + band.offsets[sample], y + (sample + 0.5) / band.samples);
    const { origin, direction } = this.#ray;
    const bx = xyz[3 * b] - xyz[3 * a];
    const by = xyz[3 * b + 1] - xyz[3 * a + 1];
    const bz = xyz[3 * b + 2] - xyz[3 * a + 2];
    const cx = xyz[3 * c] - xyz[3 * a];
    const cy = xyz[3 * c + 1] - xyz[3 * a + 1];
    const cz = xyz[3 * c + 2] - xyz[3 * a + 2];
    const faceX = by * cz - bz * cy;
    const faceY = bz * cx - bx * cz;
    const faceZ = bx * cy - by * cx;
    const away = faceX * direction[0] + faceY * direction[1] + faceZ * direction[2];
    const ox = origin[0] - xyz[3 * a];
    const oy = origin[1] - xyz[3 * a + 1];
    const oz = origin[2] - xyz[3 * a + 2];
    const mx = oy * direction[2] - oz * direction[1];
    const my = oz * direction[0] - ox * direction[2];
    const mz = ox * direction[1] - oy * direction[0];
    const inverse = 1 / away;
    // Rounding can put the hit outside a triangle that is seen edge-on.
    const u = within(-(cx * mx + cy * my + cz * mz) * inverse, 1);
    const v = within((bx * mx + by * my + bz * mz) * inverse, 1 - u);
    const w = 1 - u - v;

    const color = this.colorOf(
      triangle,
      values === undefined ? 0 : w * values[a] + u * values[b] + v * values[c],
    );
    if (lighting === undefined) return color;
    const { normal } = lighting;
    const normals = this.#normals;
    let agreement = 0;
    if (normals !== undefined) {
      for (let axis = 0; axis < 3; axis++)
        normal[axis] = w * normals[3 * a + axis] + u * normals[3 * b + axis] + v * normals[3 * c + axis];
      agreement = normal[0] * faceX + normal[1] * faceY + normal[2] * faceZ;
    }
    if (!(Math.abs(agreement) > 0)) {
      normal[0] = faceX;
      normal[1] = faceY;
      normal[2] = faceZ;
    }
    // Both sides of a surface are lit, however it is wound.
    if (agreement < 0 !== away > 0) for (let axis = 0; axis < 3; axis++) normal[axis] = -normal[axis];
    return lighting.lit(color);
  }
}

function within(weight: number, most: number): number {
  return weight > 0 ? Math.min(weight, most) : 0;
}

import type { Floats } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import { type Color, packColor } from "../color/color.ts";
import type { ColorTable } from "../color/scale.ts";
import type { Actor } from "../scene/actors.ts";
import type { Field, Mesh, Primitives } from "../scene/representation.ts";
import type { Band } from "./band.ts";
import { type Bins, type Projected, sortIntoBins } from "./bins.ts";
import { ALPHA, BACK, FRONT, MASK } from "./fragments.ts";
import type { Drawable, Frame } from "./frame.ts";
import { BOX_LENGTH, LEFT, RIGHT } from "./occlusion.ts";
import { fillTriangle, type Veil } from "./scan.ts";

/** What the layers of one mesh share. */
export interface Setting {
  readonly actor: Actor;
  readonly mesh: Mesh;
  /** The mesh's points, projected. */
  readonly screen: Float32Array;
  readonly frame: Frame;
  readonly memory: Memory;
}

export interface Look extends Pick<Projected, "size" | "reach"> {
  readonly primitives: Primitives;
  /** For where there is no field. */
  readonly color: Color;
  readonly field?: Field;
}

/**
 * The triangles, the lines or the points of one mesh. Opaque ones leave only their ids in a band, and are shaded once
 * it is known which are seen (Burns and Hunt's visibility buffer, 2013). Translucent ones leave shaded fragments.
 */
export abstract class Layer implements Drawable, Veil {
  /** The id of its first primitive. No other layer of the image has those that follow. */
  firstId = 0;
  readonly count: number;
  readonly isOpaque: boolean;
  protected readonly frame: Frame;
  protected readonly xyz: Floats;
  protected readonly screen: Float32Array;
  protected readonly connectivity: Int32Array;
  /** The field, if it is on points. */
  protected readonly values: Floats | undefined;
  protected readonly veil: Veil | undefined;
  /** Room for the projected corners of what `fillPolygon` draws. */
  protected readonly corners = new Float32Array(3 * 16);
  readonly #bins: Bins;
  readonly #sources: Int32Array;
  readonly #cellValues: Floats | undefined;
  readonly #table: ColorTable | undefined;
  readonly #color: number;
  readonly #opacity: number;
  /** The primitive that is being drawn, and the last fragment from before it. */
  #covering = 0;
  #earlier = 0;

  constructor(
    { actor, mesh, screen, frame, memory }: Setting,
    { primitives, size, reach, color, field }: Look,
  ) {
    this.count = primitives.sources.length;
    this.isOpaque = actor.style.opacity === 1;
    this.frame = frame;
    this.xyz = mesh.xyz;
    this.screen = screen;
    this.connectivity = primitives.connectivity;
    this.values = field && !field.onCells ? field.values : undefined;
    this.veil = this.isOpaque ? undefined : this;
    this.#bins = sortIntoBins({ screen, connectivity: primitives.connectivity, size, reach }, frame, memory);
    this.#sources = primitives.sources;
    this.#cellValues = field?.onCells ? field.values : undefined;
    this.#table = field && actor.table;
    this.#color = packColor(color);
    this.#opacity = actor.style.opacity;
  }

  protected abstract drawPrimitive(band: Band, primitive: number): void;

  /** The packed colour of a primitive at one sample of the pixel in column `x` and row `y`. */
  abstract shade(band: Band, primitive: number, x: number, y: number, sample: number): number;

  /** Whether two primitives within one pixel look alike, so that shading one will do. */
  blendsInto(_primitive: number, _other: number): boolean {
    return false;
  }

  draw(band: Band): void {
    const { slices, starts, members, firsts, boxes } = this.#bins;
    this.#covering = 0;
    for (let bin = band.index * slices; bin < (band.index + 1) * slices; bin++) {
      band.occlusion.refresh();
      for (let at = starts[bin]; at < starts[bin + 1]; at++) {
        const run = members[at];
        const box = BOX_LENGTH * run;
        if (band.occlusion.hides(band, boxes, box)) continue;
        if (this.isOpaque) band.touch(boxes[box + LEFT], boxes[box + RIGHT]);
        for (let primitive = firsts[run]; primitive < firsts[run + 1]; primitive++)
          this.drawPrimitive(band, primitive);
      }
    }
  }

  /** All samples of one primitive in one pixel make one fragment. */
  cover(band: Band, sample: number, nearness: number, id: number): void {
    const { fragments, width, shift, samples } = band;
    const pixel = sample >> shift;
    const within = sample & (samples - 1);
    if (id !== this.#covering) {
      this.#covering = id;
      this.#earlier = fragments.last;
    }
    const latest = fragments.heads[pixel];
    if (latest > this.#earlier) {
      fragments.ints[latest + MASK] |= 1 << within;
      fragments.floats[latest + FRONT] = Math.max(nearness, fragments.floats[latest + FRONT]);
      fragments.floats[latest + BACK] = Math.min(nearness, fragments.floats[latest + BACK]);
      return;
    }
    const row = (pixel / width) | 0;
    const color = this.shade(band, id - this.firstId, pixel - row * width, band.top + row, within);
    const fragment = fragments.add(pixel, 1 << within, color);
    fragments.floats[fragment + ALPHA] = this.#opacity;
    fragments.floats[fragment + FRONT] = nearness;
    fragments.floats[fragment + BACK] = nearness;
  }

  protected get hasCellColors(): boolean {
    return this.#cellValues !== undefined;
  }

  /** The packed colour before lighting. `value` counts only if the field is on points. */
  protected colorOf(primitive: number, value: number): number {
    const table = this.#table;
    if (table === undefined) return this.#color;
    const cellValues = this.#cellValues;
    return table.packed[
      table.indexOf(cellValues === undefined ? value : cellValues[this.#sources[primitive]])
    ];
  }

  /** Draws the convex polygon of the first `count` corners. */
  protected fillPolygon(band: Band, count: number, primitive: number): void {
    for (let corner = 2; corner < count; corner++)
      fillTriangle(band, this.corners, 0, 3 * corner - 3, 3 * corner, this.firstId + primitive, this.veil);
  }
}

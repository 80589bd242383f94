import type { Floats } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import { shared } from "../../kernels/chunks/in-chunks.ts";
import { type Color, packColor } from "../color/color.ts";
import type { Actor } from "../scene/actors.ts";
import type { Field, Mesh, Primitives } from "../scene/representation.ts";
import type { Bands, Drawable } from "./bands.ts";
import { sortIntoBins } from "./bins.ts";
import { LAYER_SPAN, NOTES } from "./canvas.kernel.ts";
import { drawLayer } from "./draw.kernel.ts";
import { CORNER_ROOM, type DrawJob, type ShadeJob } from "./layer-jobs.kernel.ts";
import { lightingOf } from "./lights.ts";
import { paletteOf } from "./palette.ts";
import { project, sightOf } from "./projection.ts";
import { shadeLayer } from "./shade.kernel.ts";

const SQUARE = Float64Array.of(-1, -1, 1, -1, 1, 1, -1, 1);
const DISC = Float64Array.from({ length: 32 }, (_, at) =>
  (at % 2 ? Math.sin : Math.cos)(((at >> 1) * Math.PI) / 8),
);
const NO_FLOATS = new Float32Array(0);

/** What the layers of one mesh share. */
interface Setting {
  readonly actor: Actor;
  readonly xyz: Floats;
  /** Those points, projected. */
  readonly screen: Float32Array;
  readonly bands: Bands;
}

interface Look {
  readonly primitives: Primitives;
  /** The points that each has. */
  readonly size: number;
  /** Of a line or a point, in pixels. */
  readonly width: number;
  /** For where there is no field. */
  readonly color: Color;
  readonly field?: Field;
  readonly normals?: Floats;
  readonly takesLight: boolean;
}

/** Only their directions count, so single precision will do. */
function singleNormals(normals: Floats, memory: Memory): Float32Array {
  if (normals instanceof Float32Array) return shared(normals, memory);
  const narrowed = memory.empty(Float32Array, normals.length);
  narrowed.set(normals);
  return narrowed;
}

/**
 * The triangles, the lines or the points of one mesh. Opaque ones leave only their ids in a band, and are shaded once
 * it is known which are seen (Burns and Hunt's visibility buffer, 2013). Translucent ones leave shaded fragments.
 */
export class Layer implements Drawable {
  readonly count: number;
  readonly isOpaque: boolean;
  readonly #bands: Bands;
  readonly #drawing: DrawJob<Floats>;
  readonly #shading: ShadeJob<Floats, Floats>;

  constructor(
    { actor, xyz, screen, bands }: Setting,
    { primitives, size, width, color, field, normals, takesLight }: Look,
    readonly firstId: number,
  ) {
    const { frame, memory } = bands;
    const { opacity, renderPointsAsSpheres } = actor.style;
    const connectivity = shared(primitives.connectivity, memory);
    const radius = (width * frame.magnification) / 2;
    const outline = renderPointsAsSpheres ? DISC : SQUARE;
    const material = takesLight ? actor.material : undefined;
    const geometry = { firstId, xyz, screen, connectivity, size, radius };
    this.count = primitives.sources.length;
    this.isOpaque = opacity === 1;
    this.#bands = bands;
    this.#drawing = bands.jobOf({
      opacity,
      corners: new Float32Array(bands.most * CORNER_ROOM),
      outline,
      outlineCorners: outline.length / 2,
      ...geometry,
      // A line's square ends reach beyond its radius.
      ...sortIntoBins({ screen, connectivity, size, reach: size * radius }, frame, memory),
    });
    this.#shading = bands.jobOf({
      count: this.count,
      isOpaque: this.isOpaque,
      sight: sightOf(frame.camera),
      color: packColor(color),
      values: field ? shared(field.values, memory) : NO_FLOATS,
      hasPointValues: field?.onCells === false,
      hasCellValues: field?.onCells === true,
      sources: field?.onCells ? shared(primitives.sources, memory) : new Int32Array(0),
      normals: normals && material ? singleNormals(normals, memory) : NO_FLOATS,
      hasNormals: Boolean(normals && material),
      lighting: material ? lightingOf(frame.camera, material) : new Float64Array(0),
      isLit: material !== undefined,
      ...geometry,
      ...paletteOf(actor.table),
    });
  }

  draw(): void {
    const { first, count, canvas } = this.#bands;
    const { starts, slices } = this.#drawing;
    if (starts[first * slices] === starts[(first + count) * slices]) return;
    for (let band = 0; band < count; band++) this.#setSpan(band, canvas.width, 0);
    this.#bands.run({ drawLayer }, this.#drawing);
    if (!this.isOpaque) this.#bands.run({ shadeLayer }, this.#shading);
  }

  /** Shades an opaque layer. Its span in each band is at `spans[start + band * stride]`. */
  shade(spans: Int32Array, start: number, stride: number): void {
    let isSeen = false;
    for (let band = 0, at = start; band < this.#bands.count; band++, at += stride) {
      this.#setSpan(band, spans[at], spans[at + 1]);
      isSeen ||= spans[at + 1] > 0;
    }
    if (isSeen) this.#bands.run({ shadeLayer }, this.#shading);
  }

  #setSpan(band: number, left: number, right: number): void {
    const { notes } = this.#bands.canvas;
    notes[band * NOTES + LAYER_SPAN] = left;
    notes[band * NOTES + LAYER_SPAN + 1] = right;
  }
}

function looksOf(
  { style, faceColor, lineColor }: Actor,
  { triangles, edges, lines, points, field, normals }: Mesh,
): Look[] {
  const { lineWidth, pointSize, edgeColor, renderPointsAsSpheres: isRound } = style;
  return [
    { primitives: triangles, size: 3, width: 0, color: faceColor, field, normals, takesLight: true },
    { primitives: edges, size: 2, width: lineWidth, color: edgeColor, takesLight: false },
    { primitives: lines, size: 2, width: lineWidth, color: lineColor, field, takesLight: false },
    { primitives: points, size: 1, width: pointSize, color: faceColor, field, takesLight: isRound },
  ].filter(({ primitives }) => primitives.sources.length > 0);
}

/** In the order of their ids. */
export function layersOf(actors: readonly Actor[], bands: Bands): Layer[] {
  const { frame, memory } = bands;
  const layers: Layer[] = [];
  let nextId = 1;
  for (const actor of actors) {
    for (const mesh of actor.meshes) {
      const xyz = shared(mesh.xyz, memory);
      const screen = project(xyz, frame, memory.empty(Float32Array, xyz.length), memory);
      for (const look of looksOf(actor, mesh)) {
        layers.push(new Layer({ actor, xyz, screen, bands }, look, nextId));
        nextId += look.primitives.sources.length;
      }
    }
  }
  return layers;
}

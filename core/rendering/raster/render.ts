// Draws a scene band by band: opaque things first, then their shading, then all that can be seen through.
import type { Memory } from "../../data/memory.ts";
import type { Context } from "../../pipeline/context.ts";
import type { Actor } from "../scene/actors.ts";
import type { Mesh } from "../scene/representation.ts";
import { Band, bandCount } from "./band.ts";
import { type BandMessage, messageOf } from "./band-message.ts";
import { composite } from "./composite.ts";
import type { Drawable, Frame } from "./frame.ts";
import type { Layer } from "./layer.ts";
import { LineLayer } from "./lines.ts";
import { PointLayer } from "./points.ts";
import { project } from "./projection.ts";
import { resolve } from "./resolve.ts";
import { TriangleLayer } from "./triangles.ts";
import type { VolumeFeature } from "./volume-feature.ts";

function layersOf(actor: Actor, mesh: Mesh, frame: Frame, memory: Memory): Layer[] {
  const screen = project(mesh.xyz, frame, memory.empty(Float32Array, mesh.xyz.length));
  const setting = { actor, mesh, screen, frame, memory };
  return [
    new TriangleLayer(setting),
    new LineLayer(setting, { primitives: mesh.edges, color: actor.style.edgeColor }),
    new LineLayer(setting, { primitives: mesh.lines, color: actor.lineColor, field: mesh.field }),
    new PointLayer(setting),
  ].filter(({ count }) => count > 0);
}

function layerWith(layers: readonly Layer[], id: number): Layer {
  let low = 0;
  for (let high = layers.length; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (layers[middle].firstId <= id) low = middle;
    else high = middle;
  }
  return layers[low];
}

/** Replaces the id at each sample of a row with its colour. Samples of one pixel share a colour where they can. */
function shadeRow(band: Band, row: number, layers: readonly Layer[]): void {
  const { width, samples, colors, left, right } = band;
  let layer = layers[0];
  for (let x = left, at = (row * width + left) * samples; x < right; x++) {
    let shaded = -1;
    let color = 0;
    for (let sample = 0; sample < samples; sample++, at++) {
      const id = colors[at];
      if (id === 0) continue;
      if (id < layer.firstId || id >= layer.firstId + layer.count) {
        layer = layerWith(layers, id);
        shaded = -1;
      }
      const primitive = id - layer.firstId;
      if (primitive !== shaded && (shaded < 0 || !layer.blendsInto(primitive, shaded))) {
        color = layer.shade(band, primitive, x, band.top + row, sample);
        shaded = primitive;
      }
      colors[at] = color;
    }
  }
}

/** This rank's part of the scene. */
function stage(actors: readonly Actor[], frame: Frame, context: Context): Drawable {
  const seen = actors.filter(({ style, text }) => style.opacity > 0 && text === undefined);
  const layers = seen.flatMap((actor) =>
    actor.meshes.flatMap((mesh) => layersOf(actor, mesh, frame, context)),
  );
  let nextId = 1;
  for (const layer of layers) {
    layer.firstId = nextId;
    nextId += layer.count;
  }
  const volumes = seen
    .filter(({ volume }) => volume)
    .flatMap((actor) =>
      context.feature<VolumeFeature>("VolumeRendering", "A volume").stage(actor, frame, seen.length === 1),
    );
  const opaque = layers.filter(({ isOpaque }) => isOpaque);
  const translucent = [...layers.filter(({ isOpaque }) => !isOpaque), ...volumes];
  return {
    draw(band) {
      for (const layer of opaque) layer.draw(band);
      for (let row = 0; row < band.rows; row++) shadeRow(band, row, opaque);
      for (const drawable of translucent) drawable.draw(band);
    },
  };
}

/** The image as packed colours on the first rank, and nothing on the others. Collective. */
export function render(actors: readonly Actor[], frame: Frame, context: Context): Int32Array | undefined {
  const scene = stage(actors, frame, context);
  const band = new Band(frame, context);
  const image = context.size === 1 ? context.empty(Int32Array, frame.width * frame.height) : undefined;
  const drawn: BandMessage[] = [];
  for (let index = 0; index < bandCount(frame); index++) {
    band.moveTo(index);
    scene.draw(band);
    if (image) resolve(band, frame.backdrop, image.subarray(band.top * frame.width));
    else if (!band.isEmpty) drawn.push(messageOf(band, context));
  }
  return image ?? composite(drawn, band, frame, context);
}

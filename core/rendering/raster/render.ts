// Draws a scene a few bands at a time: opaque things first, then their shading, then all that can be seen through.
import { threadsOf } from "../../kernels/chunks/in-chunks.ts";
import type { Context } from "../../pipeline/context.ts";
import type { Actor } from "../scene/actors.ts";
import { type BandMessage, messagesOf } from "./band-message.ts";
import { Bands, bandCount, type Drawable } from "./bands.ts";
import { BAND_HEIGHT, NOTES, OPAQUE_SPAN } from "./canvas.kernel.ts";
import { COMPILED } from "./compiled/index.ts";
import { composite } from "./composite.ts";
import type { Frame } from "./frame.ts";
import { type Layer, layersOf } from "./layer.ts";
import { surveyLayers } from "./shade.kernel.ts";
import type { VolumeFeature } from "./volume-feature.ts";

/** With more, threads wait less for each other after a pass. But a band of fragments takes much memory. */
const BANDS_PER_THREAD = { opaque: 4, translucent: 2 };

function opaqueScene(layers: readonly Layer[], bands: Bands): Drawable {
  const last = layers.at(-1);
  const firstIds = Int32Array.from([
    ...layers.map(({ firstId }) => firstId),
    last ? last.firstId + last.count : 0,
  ]);
  const spans = bands.memory.empty(Int32Array, 2 * bands.most * layers.length);
  const survey = bands.jobOf({ firstIds, layers: layers.length, spans });
  return {
    draw() {
      for (const layer of layers) layer.draw();
      if (layers.length > 1) {
        bands.run({ surveyLayers }, survey);
        for (const [at, layer] of layers.entries()) layer.shade(spans, 2 * at, 2 * layers.length);
      } else last?.shade(bands.canvas.notes, OPAQUE_SPAN, NOTES);
    },
  };
}

/** This rank's part of the scene, in the order of drawing. */
function stage(actors: readonly Actor[], bands: Bands, context: Context): Drawable[] {
  const layers = layersOf(actors, bands);
  const volumes = actors
    .filter(({ volume }) => volume)
    .flatMap((actor) =>
      context.feature<VolumeFeature>("VolumeRendering", "A volume").stage(actor, bands, actors.length === 1),
    );
  const opaque = layers.filter(({ isOpaque }) => isOpaque);
  return [opaqueScene(opaque, bands), ...layers.filter(({ isOpaque }) => !isOpaque), ...volumes];
}

function bandsAtOnce(actors: readonly Actor[], threads: number): number {
  const isOpaque = actors.every(({ style, volume }) => style.opacity === 1 && !volume);
  return threads === 1 ? 1 : threads * BANDS_PER_THREAD[isOpaque ? "opaque" : "translucent"];
}

/** The image as packed colours on the first rank, and nothing on the others. Collective. */
export function render(actors: readonly Actor[], frame: Frame, context: Context): Int32Array | undefined {
  context.engine?.learn(COMPILED);
  const seen = actors.filter(({ style, text }) => style.opacity > 0 && text === undefined);
  const total = bandCount(frame);
  const bands = new Bands(frame, Math.min(total, bandsAtOnce(seen, threadsOf(context))), context);
  const scene = stage(seen, bands, context);
  const image = context.size === 1 ? bands.memory.empty(Int32Array, frame.width * frame.height) : undefined;
  const drawn: BandMessage[] = [];
  for (let first = 0; first < total; first += bands.most) {
    bands.moveTo(first, Math.min(bands.most, total - first));
    for (const drawable of scene) drawable.draw();
    if (image) bands.resolve(image.subarray(first * BAND_HEIGHT * frame.width));
    else drawn.push(...messagesOf(bands, context));
  }
  return image ?? composite(drawn, bands, context);
}

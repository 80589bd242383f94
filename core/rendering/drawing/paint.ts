import type { Memory } from "../../data/memory.ts";
import { packColor } from "../color/color.ts";
import { type Coverage, fillCoverage, strokeCoverage } from "./coverage.ts";
import { outlineOf } from "./font.ts";
import type { Box, Ramp, Shape } from "./shapes.ts";
import type { Picture } from "./view.ts";

/** Packed colours, row after row from the top. */
export interface Bitmap {
  readonly width: number;
  readonly height: number;
  readonly pixels: Int32Array;
}

function blend({ width, pixels }: Bitmap, coverage: Coverage, color: number, opacity: number): void {
  for (let row = 0, at = 0; row < coverage.height; row++) {
    const start = (coverage.y + row) * width + coverage.x;
    for (let pixel = start; pixel < start + coverage.width; pixel++) {
      const alpha = coverage.shares[at++] * opacity;
      if (alpha < 1 / 512) continue;
      let mixed = 0;
      for (let shift = 0; shift < 32; shift += 8) {
        const under = (pixels[pixel] >> shift) & 255;
        mixed |= (under + alpha * (((color >> shift) & 255) - under) + 0.5) << shift;
      }
      pixels[pixel] = mixed;
    }
  }
}

function paintRamp(bitmap: Bitmap, ramp: Ramp, magnification: number): void {
  const [x, y, width, height] = [ramp.x, ramp.y, ramp.width, ramp.height].map(
    (length) => length * magnification,
  );
  const [left, right] = [x, x + width].map((column) => Math.min(bitmap.width, Math.max(0, column)));
  for (let row = Math.max(0, y); row < Math.min(bitmap.height, y + height); row++) {
    const color = ramp.colors[Math.floor((1 - (row + 0.5 - y) / height) * ramp.colors.length)];
    bitmap.pixels.fill(packColor(color), row * bitmap.width + left, row * bitmap.width + right);
  }
}

function coverageOf(shape: Exclude<Shape, Ramp>, picture: Picture, memory: Memory): Coverage {
  const { magnification } = picture;
  const { x, y, width, height } = (shape.kind !== "label" && shape.clip) || { x: 0, y: 0, ...picture };
  const [left, top] = [Math.max(0, x), Math.max(0, y)];
  const clip: Box = {
    x: left * magnification,
    y: top * magnification,
    width: (Math.min(picture.width, x + width) - left) * magnification,
    height: (Math.min(picture.height, y + height) - top) * magnification,
  };
  if (shape.kind === "label") return fillCoverage(outlineOf(shape, magnification), clip, memory);
  const points = shape.points.map((coordinate) => coordinate * magnification);
  return shape.kind === "area"
    ? fillCoverage([points], clip, memory)
    : strokeCoverage(points, shape.width * magnification, clip, memory);
}

/** Paints a picture's shapes, over its own pixels if it has any. */
export function paint(picture: Picture, memory: Memory): Bitmap {
  const { magnification } = picture;
  const [width, height] = [picture.width * magnification, picture.height * magnification];
  const bitmap = { width, height, pixels: picture.pixels ?? memory.zeros(Int32Array, width * height) };
  for (const shape of picture.shapes) {
    if (shape.kind === "ramp") {
      paintRamp(bitmap, shape, magnification);
      continue;
    }
    const coverage = coverageOf(shape, picture, memory);
    blend(bitmap, coverage, packColor(shape.color), shape.kind === "area" ? shape.opacity : 1);
    memory.release(coverage.shares);
  }
  return bitmap;
}

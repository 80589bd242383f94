import type { ColorTable } from "../color/scale.ts";
import type { Canvas } from "./canvas.kernel.ts";
import type { PaletteCanvas } from "./palette.kernel.ts";
import { logarithm } from "./powers.kernel.ts";

type Palette = Omit<PaletteCanvas, keyof Canvas>;

export function paletteOf(table: ColorTable | undefined): Palette {
  const { packed = new Int32Array(1), scale: { range, isLog } = { range: [0, 1], isLog: false } } =
    table ?? {};
  const [start, end] = isLog ? range.map(logarithm) : range;
  return {
    palette: packed,
    colorCount: packed.length - 1,
    isLog,
    scaleStart: start,
    scaleFactor: 1 / (end - start),
  };
}

import type { PolyData } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { circle, Sketch } from "../../kernels/shapes/sketch.ts";
import type { ValuesOf } from "../../pipeline/property.ts";
import { boolean, choice, vector3 } from "../../pipeline/property-types.ts";

/** Paths as "x,y x,y ...". A symbol is drawn as `lines`, or as `polys` when it is filled. */
interface Drawing {
  readonly lines: readonly string[];
  readonly polys: readonly string[];
}

const closed = (path: string): Drawing => ({ lines: [`${path} ${path.split(" ")[0]}`], polys: [path] });

const BAR = "-.5,-.1 .5,-.1 .5,.1 -.5,.1";
const BARS = [BAR, "-.1,-.5 .1,-.5 .1,.5 -.1,.5"];
const SHAFT_AND_HEAD = ["-.5,-.1 .1,-.1 .1,.1 -.5,.1", ".1,-.1 .1,-.2 .5,0 .1,.2 .1,.1"];
const WEDGE = `-1,${0.5 / Math.sqrt(3)} 0,0 -1,${-0.5 / Math.sqrt(3)}`;

const DRAWINGS = {
  Vertex: { lines: ["0,0"], polys: ["0,0"] },
  Dash: { lines: ["-.5,0 .5,0"], polys: [BAR] },
  Cross: { lines: ["-.5,0 .5,0", "0,-.5 0,.5"], polys: BARS },
  ThickCross: {
    ...closed("-.5,-.1 -.1,-.1 -.1,-.5 .1,-.5 .1,-.1 .5,-.1 .5,.1 .1,.1 .1,.5 -.1,.5 -.1,.1 -.5,.1"),
    polys: BARS,
  },
  Triangle: closed("-.375,-.25 0,.5 .375,-.25"),
  Square: closed("-.5,-.5 .5,-.5 .5,.5 -.5,.5"),
  Circle: closed(
    circle(8)
      .map(([x, y]) => `${x / 2},${y / 2}`)
      .join(" "),
  ),
  Diamond: closed("0,-.5 .5,0 0,.5 -.5,0"),
  Arrow: { lines: ["-.5,0 .5,0", ".2,-.1 .5,0 .2,.1"], polys: SHAFT_AND_HEAD },
  ThickArrow: { ...closed("-.5,-.1 .1,-.1 .1,-.2 .5,0 .1,.2 .1,.1 -.5,.1"), polys: SHAFT_AND_HEAD },
  HookedArrow: {
    lines: ["-.5,0 .5,0 .2,.1"],
    polys: ["-.5,-.1 .1,-.1 .1,.075 -.5,.075", ".1,-.1 .5,-.1 .1,.2"],
  },
  EdgeArrow: { lines: [WEDGE], polys: [WEDGE] },
} satisfies Record<string, Drawing>;

export const MARKER = {
  /** Which symbol. */
  glyphType: choice(Object.keys(DRAWINGS) as (keyof typeof DRAWINGS)[], "Arrow"),
  /** Polygons, and not their outline. */
  filled: boolean(false),
  /** The middle of the symbol. */
  center: vector3([0, 0, 0]),
};

/** A flat symbol of size 1, across the z axis. */
export function marker({ glyphType, filled, center }: ValuesOf<typeof MARKER>, memory: Memory): PolyData {
  const part = filled ? "polys" : "lines";
  const paths = DRAWINGS[glyphType][part].map((path) => path.split(" "));
  const corners = [...new Set(paths.flat())];
  const sketch = new Sketch(corners.length, memory);
  for (const [x, y] of corners.map((corner) => corner.split(",").map(Number))) {
    sketch.point([center[0] + x, center[1] + y, center[2]]);
  }
  for (const path of paths)
    sketch.cell(
      path.length > 1 ? part : "verts",
      path.map((corner) => corners.indexOf(corner)),
    );
  return sketch.finish();
}

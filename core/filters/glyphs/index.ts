export { Glyph } from "./glyph.ts";
export { NormalGlyphs } from "./normal-glyphs.ts";
export { Outline } from "./outline.ts";
export { OutlineCorners } from "./outline-corners.ts";
export { OutlineCurvilinearDataSet } from "./outline-curvilinear-data-set.ts";

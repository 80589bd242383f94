import type { Memory } from "../data/memory.ts";
import { writeDeflated } from "../io/deflate/write-deflated.ts";
import type { Shortcuts } from "../kernels/chunks/shortcuts.ts";
import { CUT_REPLACEMENTS } from "../kernels/cut/shortcuts/replacements.ts";
import { BOUNDS_REPLACEMENT } from "../kernels/shapes/point-box.ts";

const REPLACEMENTS = new Map([...CUT_REPLACEMENTS, BOUNDS_REPLACEMENT]);

export const SHORTCUTS: Shortcuts = {
  writeDeflated,
  replace: <General extends object>(general: General, memory: Memory) =>
    REPLACEMENTS.get(general)?.(memory) as General | undefined,
};

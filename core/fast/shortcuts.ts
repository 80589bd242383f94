import { writeDeflated } from "../io/deflate/write-deflated.ts";
import type { Shortcuts } from "../kernels/chunks/shortcuts.ts";

export const SHORTCUTS: Shortcuts = {
  writeDeflated,
};

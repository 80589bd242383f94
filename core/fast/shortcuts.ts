import type { Shortcuts } from "../kernels/chunks/shortcuts.ts";

export const SHORTCUTS: Shortcuts = {};

// Methods for common cases that are too large for every build. The feature Fast brings them. Each gives the very bytes
// that the general method would, or nothing for a case that is not its own.
import type { Memory } from "../../data/memory.ts";

export type Shortcuts = Record<never, never>;

export function shortcutsOf({ engine }: Memory): Shortcuts | undefined {
  return engine?.shortcuts as Shortcuts | undefined;
}

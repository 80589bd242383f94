// The files that this process reads step by step. A writer that rewound one of them would destroy its own input.
import type { Stats } from "node:fs";

/** The reader is in the command line's bundle and the writer in the runtime's, so they meet under a global name. */
const KEY = Symbol.for("catalyze.replayedFiles");

/** The same for every name that a file has. Its time of birth tells it from an earlier file that had its number. */
export const identityOf = ({ dev, ino, birthtimeMs }: Stats): string => `${dev}:${ino}:${birthtimeMs}`;

export function replayedFiles(): Set<string> {
  const holder = globalThis as { [KEY]?: Set<string> };
  holder[KEY] ??= new Set();
  return holder[KEY];
}

import type { Warn } from "../../core/io/reading.ts";

/** Tells each topic once, since every file of a series is likely to have the same flaw. */
export function fileWarnings(tell = (message: string): void => console.error(`warning: ${message}`)): Warn {
  const told = new Set<string>();
  return (topic, warning) => {
    if (!told.has(topic)) tell(warning().message);
    told.add(topic);
  };
}

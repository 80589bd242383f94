// Reads a `.pvd`, which lists files by time.
import { dirname, isAbsolute, join } from "node:path";
import type { XmlElement } from "./elements.ts";

/** The files that together are the data of one time. */
export interface SeriesStep {
  readonly time: number;
  /** The simulation's step, where the file tells it. */
  readonly step?: number;
  readonly parts: readonly { readonly file: string; readonly name?: string }[];
}

/** The path that an attribute names, which is relative to its own file and may have been written on Windows. */
export function namedFile(element: XmlElement, attribute: string): string | undefined {
  const name = element.keyword(attribute)?.replaceAll("\\", "/");
  return name && (isAbsolute(name) ? name : join(dirname(element.source.file), name));
}

/** In order of time. A file that is listed twice for a time, as after a restart, counts once. */
export function readCollection(collection: XmlElement): SeriesStep[] {
  const byTime = new Map<number, Map<string, XmlElement>>();
  for (const element of collection.all("DataSet")) {
    const file = namedFile(element, "file");
    if (!file) throw element.problem("This entry names no file.", 'Add file="...".');
    const [time] = element.numbers("timestep", 1, [0]);
    byTime.set(time, (byTime.get(time) ?? new Map()).set(file, element));
  }
  if (byTime.size === 0) throw collection.problem("This series lists no file.", "Wait for its first step.");
  return Array.from(byTime, ([time, files]): SeriesStep => {
    const parts = Array.from(files, ([file, element]) => {
      const name = element.keyword("name") ?? element.keyword("group");
      return name ? { file, name } : { file };
    });
    const [first] = files.values();
    const step = Number(first.keyword("step"));
    return Number.isInteger(step) ? { time, step, parts } : { time, parts };
  }).sort((a, b) => a.time - b.time);
}

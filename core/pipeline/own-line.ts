// Finds the line of an edition's own file at which an error arose, in the source map beside the bundle.
// Node reads that map by itself only if it was started with a flag.
import type { SourceMap, SourceMapping } from "node:module";
import { builtIn } from "../platform/built-in.ts";

declare global {
  /**
   * @internal The paths of the files that editions supply, one to a line. The builder sets it, and makes it `false`
   * where there are none. Callers test it, so that this file costs such a runtime nothing.
   */
  const CATALYZE_OWN_FILES: string | false;
}

let map: SourceMap | undefined;

/** The place in the sources that a line of a stack stands for. */
function mapped(frame: string): string {
  const [, line, column] = frame.split(import.meta.url)[1]?.split(/[:)]/) ?? [];
  if (!line) return frame;
  const { SourceMap } = builtIn("module");
  map ??= new SourceMap(JSON.parse(builtIn("fs").readFileSync(`${import.meta.filename}.map`, "utf8")));
  const { originalSource, originalLine, originalColumn } = map.findEntry(
    Number(line) - 1,
    Number(column) - 1,
  ) as SourceMapping;
  return `${originalSource}:${originalLine + 1}:${originalColumn + 1}`;
}

/** Words such as ` in filters/cap.ts:12:5`, or none if the error passed through no such file. */
export function ownLine(error: unknown): string {
  try {
    for (const frame of String((error as Error).stack)
      .split("\n    at ")
      .slice(1)
      .map(mapped)) {
      for (const file of String(CATALYZE_OWN_FILES).split("\n")) {
        const position = frame.split(`src/${file}`)[1]?.match(/^:\d+:\d+/);
        if (position) return ` in ${file}${position}`;
      }
    }
  } catch {
    // The bundle was copied without its map.
  }
  return "";
}

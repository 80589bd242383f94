// Finds the line of an edition's own file at which an error arose, in the source map beside the bundle.
// Node reads that map by itself only if it was started with a flag.
import type { SourceMap, SourceOrigin } from "node:module";
import { builtIn } from "../platform/built-in.ts";

declare global {
  /**
   * @internal A regular expression for the paths of the files that editions supply. The builder sets it, and makes it
   * `false` where there are none. Callers test it, so that this file costs such a runtime nothing.
   */
  const CATALYZE_OWN_FILES: string | false;
}

let map: SourceMap | undefined;

/** The place in the sources that a line of a stack stands for. */
function mapped(frame: string): string {
  const [, line, column] = frame.split(import.meta.url)[1]?.split(/[:)]/) ?? [];
  if (!line) return frame;
  map ??= new (builtIn("module").SourceMap)(
    JSON.parse(builtIn("fs").readFileSync(`${import.meta.filename}.map`, "utf8")),
  );
  const origin = map.findOrigin(Number(line), Number(column)) as SourceOrigin;
  return `${origin.fileName}:${origin.lineNumber}:${origin.columnNumber}`;
}

/** Words such as ` in filters/cap.ts:12:5`, or none if the error passed through no such file. */
export function ownLine(error: unknown): string {
  try {
    const [, ...frames] = String((error as Error).stack).split("\n    at ");
    const calls = frames.map(mapped).join("\n");
    const [, place] = calls.match(`src/((${CATALYZE_OWN_FILES}):\\d+:\\d+)`) ?? [];
    return place ? ` in ${place}` : "";
  } catch {
    // The bundle was copied without its map.
    return "";
  }
}

// Makes a conversion look like a pipeline file, whose places are the lines of the script.
import { dirname, join, posix } from "node:path";
import { CatalyzeError, type Place } from "../diagnostics/problem.ts";
import type { PipelineDefinition } from "../pipeline/load.ts";
import type { JsonDocument } from "../text/json.ts";
import type { Conversion, Line, Problem } from "./conversion.ts";

function placeAt(script: string, line?: Line): Place {
  return { file: line?.[0] ? join(dirname(script), line[0]) : script, line: line?.[1] };
}

export function errorOf({ reason, remedy, place, missingName }: Problem, script: string): CatalyzeError {
  return new CatalyzeError(reason, {
    remedy,
    place: placeAt(script, place),
    ...(missingName && { missingName }),
  });
}

/** The nodes, with each relative file name leading into `folder`. */
export function nodesIn(folder: string, { nodes }: Conversion): PipelineDefinition["nodes"] {
  const asPattern = folder.replaceAll("%", () => "%%").replaceAll("${", () => "$${");
  const moved = Object.entries(nodes).map(([id, node]) => {
    const { fileName } = node;
    const isRelative = typeof fileName === "string" && !posix.isAbsolute(fileName);
    return [id, isRelative ? { ...node, fileName: posix.join(asPattern, fileName) } : node];
  });
  return Object.fromEntries(moved);
}

export function placesOf({ places }: Conversion, script: string): JsonDocument["placeOf"] {
  return ([, ...path]) => {
    const [nearest] = places
      .filter(([own]) => own.every((key, depth) => key === path[depth]))
      .sort(([a], [b]) => b.length - a.length);
    return placeAt(script, nearest?.[1]);
  };
}

// Loads the runtime that a replay runs on: the full one, or one that catalyze built.

import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { DataDescription } from "../../core/coprocessing/description.ts";
import { CatalyzeError, inContext, isCatalyzeError, quote } from "../../core/diagnostics/problem.ts";
import { didYouMean } from "../../core/diagnostics/suggest.ts";
import type { releaseSharedArray, sharedArray } from "../../core/fast/shared-arrays.ts";
import type { WorldFeature } from "../../core/parallel/launch.ts";
import type { Declaration } from "../../core/pipeline/declaration.ts";
import { matchName } from "../../core/pipeline/property.ts";
import type { Processor } from "../../core/processor.ts";
import { installed } from "../host/installed.ts";
import { typedPath } from "../host/typed-path.ts";

export interface RuntimeModule {
  readonly Processor: typeof Processor;
  readonly DataDescription: typeof DataDescription;
  readonly Mpi?: WorldFeature;
  readonly sharedArray?: typeof sharedArray;
  readonly releaseSharedArray?: typeof releaseSharedArray;
}

const FULL_RUNTIME = installed("dist/index.mjs");
const REMEDY = "Give --runtime a folder that `catalyze -i base -i EDITION -o FOLDER` made.";

/** `typed` is a built runtime's folder, or its bundle. */
export async function loadRuntime(typed = FULL_RUNTIME): Promise<RuntimeModule> {
  const location = typedPath(typed);
  const file = existsSync(location) && statSync(location).isFile() ? location : join(location, "index.mjs");
  const details = { place: { file }, remedy: REMEDY };
  if (!existsSync(file)) throw new CatalyzeError("There is no runtime here.", details);
  const runtime = await import(pathToFileURL(file).href).catch((error) => {
    throw inContext(error, "This runtime cannot be loaded: ", details);
  });
  if (typeof runtime.Processor === "function") return runtime;
  throw new CatalyzeError("This runtime has no Processor.", details);
}

export function algorithmsOf(runtime: RuntimeModule): Map<string, Declaration> {
  const exported: { declaration?: Declaration }[] = Object.values(runtime);
  return new Map(
    exported.flatMap(({ declaration }) => (declaration ? [[declaration.name, declaration]] : [])),
  );
}

/** A built runtime cannot tell a name that it left out from a misspelt one. The full runtime can. */
export async function explainMissingName(error: unknown, runtime: RuntimeModule): Promise<unknown> {
  if (!isCatalyzeError(error) || error.details.missingName === undefined) return error;
  const { missingName, place, everyRank } = error.details;
  const everything = Object.keys(await loadRuntime());
  const leftOut = matchName(missingName, everything);
  if (leftOut && !(leftOut in runtime)) {
    const remedy = `Add this to your edition's manifest.json, and build again:\n"include": [${quote(leftOut)}]`;
    return new CatalyzeError(`${quote(leftOut)} was left out of this runtime.`, { place, remedy, everyRank });
  }
  const others = [...everything, ...Object.keys(runtime)].filter((name) => name !== missingName);
  return new CatalyzeError(`There is no algorithm ${quote(missingName)}.`, {
    place,
    everyRank,
    remedy: `${didYouMean(missingName, others)}\`catalyze list\` shows every name.`,
  });
}

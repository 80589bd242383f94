// What the flags -r, -i and -p ask for, once they are read.
import { join } from "node:path";
import { CatalyzeError } from "../../../core/diagnostics/problem.ts";
import type { Parameters } from "../../../core/pipeline/parameters.ts";
import { typedPath } from "../../host/typed-path.ts";
import type { Edition, Platform } from "../manifest/edition.ts";
import { isCalled, layerEditions } from "../manifest/layer.ts";
import { spelledFor } from "../manifest/spelling.ts";
import { defaultEntry, findRoot, isFile, type Root } from "../tree/root.ts";

/** The flags that select below the algorithm. */
export interface NarrowingFlags {
  /** Each is a list of kinds with commas between them. */
  readonly grids?: readonly string[];
  readonly gridsFrom?: readonly string[];
  readonly exact?: boolean;
}

export interface JobFlags extends NarrowingFlags {
  readonly repo?: string;
  readonly edition?: readonly string[];
  readonly pipeline?: readonly string[];
  readonly platform?: Platform;
  readonly args?: string;
}

export interface Job {
  readonly root: Root;
  readonly target: "bundle" | "cmake";
  readonly editions: readonly Edition[];
  readonly pipelines: readonly string[];
  /** For the pipelines that are scripts of ParaView's. */
  readonly parameters?: Parameters;
  readonly platform?: Platform;
  readonly narrowing: NarrowingFlags;
  warn(problem: CatalyzeError): void;
}

export function isNarrowed({ editions, narrowing: { grids, gridsFrom, exact } }: Job): boolean {
  return Boolean(grids || gridsFrom || exact) || editions.some((edition) => edition.grids.length > 0);
}

/** Prints each warning once. */
function warningPrinter(): Job["warn"] {
  const told = new Set<string>();
  return ({ message }) => {
    if (!told.has(message)) console.error(`warning: ${message}`);
    told.add(message);
  };
}

/** A pipeline is of no use without the processor that runs it. */
function withBase(given: readonly string[]): Edition[] {
  const editions = layerEditions(["base", ...given]);
  const hasOwnBase = editions.slice(1).some((edition) => isCalled(edition, "base"));
  return hasOwnBase ? layerEditions(given) : editions;
}

export function readJob(
  { repo, edition: given = [], pipeline = [], platform, args, grids, gridsFrom, exact }: JobFlags,
  warn = warningPrinter(),
): Job {
  const root = findRoot(repo && typedPath(repo));
  const pipelines = pipeline.map(typedPath);
  const jobOf = (target: Job["target"], layers: readonly Edition[]): Job => {
    const editions = layers.map((edition) => spelledFor(root.folder, edition));
    return {
      root,
      target,
      editions,
      pipelines,
      parameters: { args },
      platform,
      narrowing: { grids, gridsFrom, exact },
      warn,
    };
  };
  if (!isFile(join(root.folder, "CMakeLists.txt")) || defaultEntry(root) !== undefined) {
    const editions = root.isDefault && pipelines.length > 0 ? withBase(given) : layerEditions(given);
    return jobOf("bundle", editions);
  }
  // ParaView's own manifests have a stray key, which its script passes over.
  const unknownKeys: CatalyzeError[] = [];
  const editions = layerEditions(given, (problem) => unknownKeys.push(problem));
  const target = editions.some(({ entry }) => entry) ? "bundle" : "cmake";
  if (target === "bundle" && unknownKeys.length > 0) throw unknownKeys[0];
  if (target === "cmake" && pipelines.length > 0) {
    throw new CatalyzeError("A pipeline cannot select from a CMake tree.", {
      remedy: "Leave out -p, and list the classes in an edition.",
    });
  }
  const job = jobOf(target, editions);
  if (target === "cmake" && isNarrowed(job)) {
    throw new CatalyzeError('--grids, "grids" and --exact cannot select from a CMake tree.', {
      remedy: "Leave them out, and list the classes in an edition.",
    });
  }
  unknownKeys.forEach(warn);
  return job;
}

// Reads the file that lists a repository's builds and their limits.
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import {
  CatalyzeError,
  type Place,
  quote,
  quoteAll,
  type ValuePath,
} from "../../../core/diagnostics/problem.ts";
import { didYouMean } from "../../../core/diagnostics/suggest.ts";
import { isRecord } from "../../../core/text/json.ts";
import { readJsonFile } from "../../../core/text/json-file.ts";
import type { Platform } from "../../builder/manifest/edition.ts";
import { type Limit, parseLimit } from "../../builder/report/limit.ts";

const MAX_BUILDS = 200;
const EXAMPLE = '{ "builds": { "cluster": { "editions": ["base", "./my-edition"], "maxSize": "100 kB" } } }';
const FILE_KEYS = ["comment", "builds", "maxGrowth", "install"];
const BUILD_KEYS = [
  "comment",
  "repo",
  "editions",
  "pipelines",
  "platform",
  "grids",
  "exact",
  "maxSize",
  "maxGrowth",
];
const PLATFORMS: readonly Platform[] = ["node", "browser"];

/** One build. Its paths are as they were written, from the folder of the file. */
export interface ListedBuild {
  readonly name: string;
  readonly place: Place;
  readonly repo?: string;
  readonly editions: readonly string[];
  readonly pipelines: readonly string[];
  readonly platform?: Platform;
  readonly grids?: readonly string[];
  readonly exact?: boolean;
  readonly maxSize: readonly Limit[];
  readonly maxGrowth: readonly Limit[];
}

export interface SizeFile {
  readonly path: string;
  readonly folder: string;
  readonly builds: readonly ListedBuild[];
  /** The shell command that installs a commit's dependencies, where its lock file does not tell. */
  readonly install?: string;
}

export function readSizeFile(path: string): SizeFile {
  if (!existsSync(path)) {
    throw new CatalyzeError(`There is no ${quote(path)} with the builds to check.`, {
      remedy: `Write one such as ${EXAMPLE}`,
    });
  }
  const { value, placeOf } = readJsonFile(path);
  const fault = (at: ValuePath, reason: string, remedy: string, part?: "key") =>
    new CatalyzeError(reason, { place: placeOf(at, part), remedy });

  function object(given: unknown, at: ValuePath, keys?: readonly string[]): Record<string, unknown> {
    if (!isRecord(given))
      throw fault(
        at,
        `${at.length > 0 ? quote(at.at(-1)) : "This file"} must be an object.`,
        `For example: ${EXAMPLE}`,
      );
    const unknown = keys && Object.keys(given).find((key) => !keys.includes(key));
    if (!keys || unknown === undefined) return given;
    throw fault(
      [...at, unknown],
      `${quote(unknown)} is not a key here.`,
      `${didYouMean(unknown, keys)}The keys are ${quoteAll(keys)}.`,
      "key",
    );
  }

  function text(given: unknown, at: ValuePath): string {
    if (typeof given === "string" && /^\P{Cc}+$/u.test(given)) return given;
    throw fault(
      at,
      `${quote(given)} is not a line of text.`,
      "Write it in quotes, and a path with forward slashes.",
    );
  }

  /** One item may stand for a list of one. */
  function each<Item>(given: unknown, at: ValuePath, read: (item: unknown, at: ValuePath) => Item): Item[] {
    if (Array.isArray(given)) return given.map((item, index) => read(item, [...at, index]));
    return given === undefined ? [] : [read(given, at)];
  }

  function limits(given: unknown, at: ValuePath): Limit[] {
    const origin = quote(at.at(-1));
    return each(given, at, (item, at) =>
      parseLimit(typeof item === "number" ? item : text(item, at), { origin, place: placeOf(at) }),
    );
  }

  const top = object(value, [], FILE_KEYS);
  const commonGrowth = limits(top.maxGrowth, ["maxGrowth"]);
  const listed = Object.entries(object(top.builds, ["builds"]));
  if (listed.length === 0 || listed.length > MAX_BUILDS) {
    throw fault(["builds"], `"builds" holds ${listed.length} builds.`, `List from 1 to ${MAX_BUILDS}.`);
  }

  const builds = listed.map(([name, written], index): ListedBuild => {
    const at = ["builds", name];
    const isRepeated = listed.slice(0, index).some(([other]) => other.toLowerCase() === name.toLowerCase());
    if (!/^[\p{L}\p{N}][\p{L}\p{M}\p{N}_.+ -]{0,99}$/u.test(name) || isRepeated) {
      const remedy =
        "It names a folder too. Use letters, digits, spaces and _ . + -, and let two names differ in more than letter case.";
      throw fault(at, `${quote(name)} cannot be the name of a build.`, remedy, "key");
    }
    const own = object(written, at, BUILD_KEYS);
    const [editions, pipelines] = ["editions", "pipelines"].map((key) => each(own[key], [...at, key], text));
    if (editions.length + pipelines.length === 0)
      throw fault(at, `${quote(name)} has nothing to build.`, 'Give it "editions" or "pipelines".');
    const platform = PLATFORMS.find((known) => known === own.platform);
    if (platform !== own.platform)
      throw fault(
        [...at, "platform"],
        `${quote(own.platform)} is not a platform.`,
        `Choose from ${quoteAll(PLATFORMS)}.`,
      );
    if (own.exact !== undefined && typeof own.exact !== "boolean")
      throw fault([...at, "exact"], `"exact" is ${quote(own.exact)}.`, "Write true or false.");
    return {
      name,
      place: placeOf(at, "key"),
      repo: own.repo === undefined ? undefined : text(own.repo, [...at, "repo"]),
      editions,
      pipelines,
      platform,
      grids: own.grids === undefined ? undefined : each(own.grids, [...at, "grids"], text),
      exact: own.exact,
      maxSize: limits(own.maxSize, [...at, "maxSize"]),
      maxGrowth: own.maxGrowth === undefined ? commonGrowth : limits(own.maxGrowth, [...at, "maxGrowth"]),
    };
  });
  return {
    path,
    folder: dirname(path),
    builds,
    install: top.install === undefined ? undefined : text(top.install, ["install"]),
  };
}

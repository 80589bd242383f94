// Reads and changes a node's properties as a pipeline file has them: in any letter case, and among other keys.
import { isCatalyzeError } from "../../../../core/diagnostics/problem.ts";
import type { Problem } from "../../../../core/live/protocol.ts";
import {
  matchName,
  type Properties,
  parseProperties,
  type ValuesOf,
} from "../../../../core/pipeline/property.ts";
import { checkStyle, STYLE, type Style } from "../../../../core/rendering/scene/style.ts";
import type { ShowSettings } from "./props.ts";

export type StyleChanges = { readonly [Name in keyof Style]?: unknown };

/** Passes over the keys that `properties` lacks. */
export function parseKnown<P extends Properties>(owner: string, properties: P, given: object): ValuesOf<P> {
  const known = Object.entries(given).filter(([key]) => matchName(key, Object.keys(properties)));
  return parseProperties(owner, properties, Object.fromEntries(known));
}

export function styleOf(settings: ShowSettings): Style {
  const style = parseKnown("Show", STYLE, settings);
  checkStyle(style);
  return style;
}

/** A key keeps its spelling and its place. `undefined` removes it. */
export function withChanges(settings: ShowSettings, changes: StyleChanges): ShowSettings {
  const respelled = Object.entries(changes).map(([name, value]) => [
    matchName(name, Object.keys(settings)) ?? name,
    value,
  ]);
  const merged = Object.entries({ ...settings, ...Object.fromEntries(respelled) });
  return Object.fromEntries(merged.filter(([, value]) => value !== undefined));
}

/** What to tell the user of a deliberate error. Any other is a fault of ours, and is thrown again. */
export function problemOf(error: unknown): Problem {
  if (!isCatalyzeError(error)) throw error;
  return { reason: error.reason, remedy: error.details.remedy };
}

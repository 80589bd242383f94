// The values of `--set name=value`, `--steps N` and `--live-wait SECONDS`.
import { CatalyzeError, quote } from "../../core/diagnostics/problem.ts";
import type { Parameters } from "../../core/pipeline/parameters.ts";

const MAX_STEPS = 1_000_000;

/** JSON where it is JSON, a number however it is typed, and otherwise text. */
function parseValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // A leading zero marks a label, such as run 007.
    return /^[+-]?(?!0\d)(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : text;
  }
}

export function parseSettings(settings: readonly string[]): Parameters {
  const entries = settings.map((setting) => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
    if (name) return [name, parseValue(value)];
    throw new CatalyzeError(`--set ${quote(setting)} does not name a parameter and its value.`, {
      remedy: "Write it as --set name=value.",
    });
  });
  return Object.fromEntries(entries);
}

export function parseStepCount(text: string): number {
  const count = /^\d+$/.test(text) ? Number(text) : 0;
  if (count >= 1 && count <= MAX_STEPS) return count;
  throw new CatalyzeError(`--steps cannot be ${quote(text)}.`, {
    remedy: `Give a whole number from 1 to ${MAX_STEPS}.`,
  });
}

export function parseSeconds(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  throw new CatalyzeError(`--live-wait cannot be ${quote(text)}.`, { remedy: "Give a number of seconds." });
}

// Fills the `${name}` placeholders of a pipeline file.

import { CatalyzeError, describeValue, quote, quoteAll, refuse } from "../diagnostics/problem.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import { onlyFor } from "../narrowing/guard.ts";
import { isRecord } from "../text/json.ts";
import { mapTexts } from "./members.ts";

export type Parameters = Readonly<Record<string, unknown>>;

const PLACEHOLDER = /\$(\$?)\{([^{}]*)\}/g;
const MAX_FILLED_LENGTH = 100_000;

function unknownParameter(name: string, declared: Parameters): CatalyzeError {
  const names = Object.keys(declared);
  return new CatalyzeError(`This pipeline has no parameter ${quote(name)}.`, {
    remedy: `${didYouMean(name, names)}Under "parameters" it declares ${quoteAll(names)}.`,
  });
}

/** The declared defaults with the given values over them. A default of `null` means that a value must be given. */
export function settleParameters(declared: unknown, given: Parameters): Parameters {
  if (!isRecord(declared)) {
    refuse(`"parameters" is ${describeValue(declared)}, not an object`, 'Write it as { "name": default }');
  }
  const overrides = Object.entries(given).filter(([, value]) => value !== undefined);
  if (overrides.length + Object.keys(declared).length === 0) return declared;
  onlyFor("parameters");
  const values = { ...declared, ...Object.fromEntries(overrides) };
  for (const [name, value] of Object.entries(values)) {
    if (!Object.hasOwn(declared, name)) throw unknownParameter(name, declared);
    if (value !== null) continue;
    throw new CatalyzeError(`The parameter ${quote(name)} has no value.`, {
      path: [name],
      remedy: `Give it to addPipeline, or as --set ${name}=VALUE.`,
    });
  }
  return values;
}

function fillText(text: string, parameters: Parameters): unknown {
  if (!text.includes("${")) return text;
  onlyFor("parameters");
  function lookUp(name: string): unknown {
    if (Object.hasOwn(parameters, name)) return parameters[name];
    throw unknownParameter(name, parameters);
  }
  const [, whole] = /^\$\{([^{}]*)\}$/.exec(text) ?? [];
  if (whole !== undefined) return lookUp(whole);
  let length = text.length;
  return text.replace(PLACEHOLDER, (placeholder, escaped, name) => {
    const value = escaped ? placeholder.slice(1) : String(lookUp(name));
    length += value.length;
    if (length <= MAX_FILLED_LENGTH) return value;
    refuse(
      `With ${placeholder} filled in, this text is over ${MAX_FILLED_LENGTH} characters long`,
      "Shorten it",
    );
  });
}

/** A text that is one placeholder becomes the value, of whatever type. `$${` is a plain `${`. */
export function fillParameters(value: unknown, parameters: Parameters): unknown {
  return mapTexts(value, (text) => fillText(text, parameters));
}

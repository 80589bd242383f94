// How a narrowed runtime refuses what its build left out. No other runtime holds this.
import { CatalyzeError, quote, quoteAll } from "../diagnostics/problem.ts";
import type { Chosen } from "./guard.ts";

export interface Limits {
  /** The kinds that the simulation may hand over. By default, all. */
  readonly grids?: readonly string[];
  /** The values that were left out, by algorithm and property. */
  readonly choices: Readonly<Record<string, Readonly<Record<string, readonly Chosen[]>> | undefined>>;
}

export interface Refusals {
  checkKind(kind: string): void;
  checkChoices(algorithm: string, properties: Readonly<Record<string, unknown>>): void;
  /** Stands where a guard for these kinds was. A guard for choices alone has none. */
  leftOut(...kinds: string[]): CatalyzeError;
}

const ADD_PIPELINE = "Give the build this pipeline too, with -p";

export function refusalsOf({ grids, choices }: Limits): Refusals {
  function leftOut(...kinds: string[]): CatalyzeError {
    const [kind] = kinds;
    const isNew = grids && kinds.length === 1 && !grids.includes(kind);
    const what = kind ? `${quoteAll(kinds)} data` : "this choice";
    return new CatalyzeError(`This runtime was built without the code for ${what}.`, {
      remedy: isNew
        ? `If a pipeline makes such data, give it to the build with -p. If the simulation does, add the kind to --grids, or this to your edition's manifest.json:\n"grids": [${quoteAll([...grids, kind])}]`
        : `${ADD_PIPELINE}. If it was given, correct "produces" or "innerKinds" of your own filter, or its onlyFor.`,
    });
  }
  return {
    leftOut,
    checkKind(kind) {
      if (grids && !grids.includes(kind)) throw leftOut(kind);
    },
    checkChoices(algorithm, properties) {
      for (const [name, values] of Object.entries(choices[algorithm] ?? {})) {
        const value = properties[name] as Chosen & { readonly type?: Chosen };
        const chosen = value?.type ?? value;
        if (!values.includes(chosen)) continue;
        throw new CatalyzeError(
          `This runtime was built without ${quote(name)}: ${quote(chosen)} of ${algorithm}.`,
          {
            remedy: `${ADD_PIPELINE}, or build without --exact.`,
            path: [name],
          },
        );
      }
    },
  };
}

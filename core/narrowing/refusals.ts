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
  /** Stands where a guard was. Kinds and choices are mostly refused before that, and by name. */
  leftOut(what?: string, path?: string[]): CatalyzeError;
  /** Stands where a guard for one kind was. */
  kindLeftOut(kind: string): CatalyzeError;
}

export function refusalsOf({ grids, choices }: Limits): Refusals {
  function leftOut(what = "such data or such a choice", path?: string[]): CatalyzeError {
    return new CatalyzeError(`This runtime was built without the code for ${what}.`, {
      remedy: "Give the build this pipeline too, with -p, or build without --exact.",
      path,
    });
  }
  function kindLeftOut(kind: string): CatalyzeError {
    const error = leftOut(`${kind} data`);
    if (!grids || grids.includes(kind)) return error;
    return new CatalyzeError(error.reason, {
      remedy: `Add that kind to --grids, or this to your edition's manifest.json:\n"grids": [${quoteAll([...grids, kind])}]`,
    });
  }
  return {
    leftOut,
    kindLeftOut,
    checkKind(kind) {
      if (grids && !grids.includes(kind)) throw kindLeftOut(kind);
    },
    checkChoices(algorithm, properties) {
      for (const [name, values] of Object.entries(choices[algorithm] ?? {})) {
        const value = properties[name] as Chosen & { readonly type?: Chosen };
        const chosen = value?.type ?? value;
        if (values.includes(chosen))
          throw leftOut(`${quote(name)}: ${quote(chosen)} of ${algorithm}`, [name]);
      }
    },
  };
}

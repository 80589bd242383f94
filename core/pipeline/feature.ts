import { CatalyzeError, type ProblemDetails, quote } from "../diagnostics/problem.ts";

/**
 * A part of the runtime that is not an algorithm, and that an edition includes by name all the same.
 * Its users import only its type, and look it up when they need it, so a runtime without it holds none of its code.
 */
export interface Feature {
  readonly feature: string;
}

/** Throws if the runtime lacks the feature. `user` says what needs it. */
export type FeatureLookup = <F extends Feature>(name: F["feature"], user: string) => F;

/** `lead` opens the sentence with what needs the name, as in "A script needs ". */
export function notInRuntime(
  name: string,
  lead = "",
  { remedy = "", ...details }: ProblemDetails = {},
): CatalyzeError {
  const subject = lead ? `${lead}${quote(name)}, which` : quote(name);
  return new CatalyzeError(`${subject} is not in this runtime.`, {
    ...details,
    remedy: `${remedy}If the build left it out, add this to your edition's manifest.json:\n"include": [${quote(name)}]`,
    missingName: name,
  });
}

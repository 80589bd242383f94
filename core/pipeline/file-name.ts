import { resolve } from "node:path";
import type { Context } from "./context.ts";
import { type Property, wrongValue } from "./property.ts";

/** `%t` is the time step, `%06t` pads it with zeros to six digits, and `%%` is a percent sign. */
const PLACEHOLDER = /%(?:%|(\d{0,2})t)/g;

/** Where a writer writes. Backslashes become slashes, so a pipeline saved on Windows works anywhere. */
export function fileName(): Property<string, string> {
  function parse(given: unknown): string {
    const pattern = typeof given === "string" ? given.replaceAll("\\", "/") : "";
    const sample = pattern.replace(PLACEHOLDER, "0");
    const namesFolder = /(^|\/)\.{0,2}$/.test(sample);
    const hasStrayCharacter = /[%\0]/.test(sample);
    if (!namesFolder && !hasStrayCharacter) return pattern;
    throw wrongValue(
      given,
      'a file\'s name such as "slice_%t", where %t is the step, %06t pads it and %% is %',
    );
  }
  return { type: "text", parse };
}

/** Whether a `fileName` has the step in it. */
export function namesEachStep(pattern: string): boolean {
  return pattern.replaceAll("%%", "").includes("%");
}

/** The absolute path that a `fileName` stands for in this step. */
export function outputPath(
  pattern: string,
  { step, outputDirectory }: Pick<Context, "step" | "outputDirectory">,
): string {
  function fill(_placeholder: string, width?: string): string {
    if (width === undefined) return "%";
    const digits = String(Math.abs(step)).padStart(Number(width), "0");
    return step < 0 ? `-${digits}` : digits;
  }
  return resolve(outputDirectory, pattern.replace(PLACEHOLDER, fill));
}

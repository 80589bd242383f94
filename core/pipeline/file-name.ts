import { onlyFor } from "../narrowing/guard.ts";
import { resolve } from "../platform/path.ts";
import { numberFormat } from "../text/number-format.ts";
import type { Context } from "./context.ts";
import { type Property, wrongValue } from "./property.ts";

/**
 * `%t` is the time step, `%06t` pads it with zeros to six digits, and `%%` is a percent sign.
 * ParaView's `{timestep}` and `{time}` take a format, as in `{time:.2f}`. `{camera}` is a Screenshot's angles, if it has any.
 */
export const PLACEHOLDER = /%(?:%|(\d{0,2})t)|\{(timestep|time|camera)(?::([^{}]*))?\}/g;

/** Whether a placeholder differs from step to step. */
export function isOfStep(placeholder: string): boolean {
  return placeholder !== "%%" && !placeholder.startsWith("{camera");
}

function padded(step: number, digits: number): string {
  return (step < 0 ? "-" : "") + String(Math.abs(step)).padStart(digits, "0");
}

/** Nothing, if that is no format. The formats of ParaView's default names need no feature. */
function formatted(name: string, value: number, format?: string): string | undefined {
  if (!format) return String(value);
  // Python's width counts the sign.
  if (name === "timestep" && /^0\d\d?d$/.test(format))
    return padded(value, Number.parseInt(format, 10) - Number(value < 0));
  onlyFor({ feature: "NumberFormats" });
  return numberFormat(format)?.(value);
}

/** Where a writer writes. Backslashes become slashes, so a pipeline saved on Windows works anywhere. */
export function fileName(): Property<string, string> {
  function parse(given: unknown): string {
    const pattern = typeof given === "string" ? given.replaceAll("\\", "/") : "";
    if (/\p{Cc}/u.test(pattern))
      throw wrongValue(given, "a path with forward slashes, since \\t or \\n in a text is no folder");
    const sample = pattern.replace(PLACEHOLDER, (_placeholder, _width, name, format) =>
      name ? (formatted(name, 0, format) ?? "%") : "0",
    );
    const namesFolder = /(^|\/)\.{0,2}$/.test(sample);
    const hasStrayCharacter = sample.includes("%");
    if (!namesFolder && !hasStrayCharacter) return pattern;
    throw wrongValue(
      given,
      'a file\'s name such as "slice_%t" or "slice_{time:.2f}", where %t is the step, %06t pads it and %% is %',
    );
  }
  return { type: "text", parse };
}

/** Whether a `fileName` has the step or the time in it. */
export function namesEachStep(pattern: string): boolean {
  return (pattern.match(PLACEHOLDER) ?? []).some(isOfStep);
}

/** The absolute path that a `fileName` stands for in this step. */
export function outputPath(
  pattern: string,
  { step, time, outputDirectory }: Pick<Context, "step" | "time" | "outputDirectory">,
  camera = "",
): string {
  function fill(_placeholder: string, width?: string, name?: string, format?: string): string {
    if (name === "camera") return camera;
    if (name) return formatted(name, name === "time" ? time : step, format) ?? "";
    return width === undefined ? "%" : padded(step, Number(width));
  }
  return resolve(outputDirectory, pattern.replace(PLACEHOLDER, fill));
}

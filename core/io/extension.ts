import { refuse } from "../diagnostics/problem.ts";
import { fileName } from "../pipeline/file-name.ts";
import type { Property } from "../pipeline/property.ts";

/** Only a short word is an extension, so the dots in `t0.5_%t` and `slice.xy` are part of the name. */
export function splitExtension(name: string): [stem: string, extension?: string] {
  const found = /\.([a-z]{3,4}|h5|vtkhdf)$/i.exec(name);
  return found ? [name.slice(0, found.index), found[1]] : [name];
}

/** A `fileName` for a format with these extensions. A name that has none gets the first. */
export function fileNameWith(...extensions: string[]): Property<string, string> {
  function parse(given: unknown): string {
    const pattern = fileName().parse(given);
    const [, extension] = splitExtension(pattern);
    if (!extension) return `${pattern}.${extensions[0]}`;
    if (extensions.includes(extension.toLowerCase())) return pattern;
    refuse(`The extension .${extension} does not fit this writer`, `Leave it out, or use .${extensions[0]}`);
  }
  return { ...fileName(), parse };
}

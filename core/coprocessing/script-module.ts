import { register } from "node:module";
import { pathToFileURL } from "node:url";
import { inContext } from "../diagnostics/problem.ts";
import { notInRuntime } from "../pipeline/feature.ts";
import { readTextFile } from "../text/json-file.ts";

let redirected = false;

/** Makes `import ... from "catalyze"` mean this very runtime, so that a script needs nothing installed beside it. */
function redirectImports(): void {
  const hook = `export const resolve = (name, context, next) =>
    next(name === "catalyze" ? ${JSON.stringify(import.meta.url)} : name, context);`;
  register(`data:text/javascript,${encodeURIComponent(hook)}`);
  redirected = true;
}

/** What a script module offers: its default export, or else its named ones. */
export async function importScript(file: string): Promise<unknown> {
  if (!redirected && /["']catalyze["']/.test(readTextFile(file))) redirectImports();
  try {
    // catalyze-lookup: a script is the user's file, and no part of the bundle.
    const module = await import(pathToFileURL(file).href);
    return module.default ?? module;
  } catch (error) {
    const [, name] = /'catalyze' does not provide an export named '(\w+)'/.exec(String(error)) ?? [];
    throw name
      ? notInRuntime(name, "", { place: { file } })
      : inContext(error, "This script cannot be loaded: ", { place: { file } });
  }
}

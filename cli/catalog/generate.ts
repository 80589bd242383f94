// What is derived from the declarations of core/. Packaging calls these once dist/index.mjs is built.
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { installed } from "../packaging/installed.ts";
import { CATALOG_FILE, readCatalog } from "./catalog.ts";
import { gatherCatalog } from "./gather.ts";
import { formatPipelineSchema } from "./pipeline-schema.ts";
import { formatReference } from "./reference.ts";

export async function writeCatalog(): Promise<void> {
  const runtime = await import(pathToFileURL(installed("dist/index.mjs")).href);
  writeFileSync(CATALOG_FILE, JSON.stringify(gatherCatalog(runtime)));
}

/** The files under version control that `npm run generate` writes, by their paths. */
export function generatedFiles(): Map<string, string> {
  const catalog = readCatalog();
  return new Map([
    [installed("docs/filters.md"), formatReference(catalog)],
    [installed("pipeline.schema.json"), formatPipelineSchema(catalog)],
  ]);
}

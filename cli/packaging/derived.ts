// The last step of packaging, which needs dist/index.mjs to be there.
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { CATALOG_FILE } from "../catalog/catalog.ts";
import { gatherCatalog } from "../catalog/gather.ts";
import { formatPipelineSchema } from "../catalog/pipeline-schema.ts";
import { formatReference } from "../catalog/reference.ts";
import { saveCompilerCache } from "./cached-compiler.ts";
import { installed } from "./installed.ts";

/**
 * Writes the catalog. `withDocuments` also rewrites the two files under version control
 * that derive from the catalog.
 */
export async function writeDerivedFiles(withDocuments: boolean): Promise<void> {
  const catalog = gatherCatalog(await import(pathToFileURL(installed("dist/index.mjs")).href));
  writeFileSync(CATALOG_FILE, JSON.stringify(catalog));
  saveCompilerCache();
  if (!withDocuments) return;
  writeFileSync(installed("docs/filters.md"), formatReference(catalog));
  writeFileSync(installed("pipeline.schema.json"), formatPipelineSchema(catalog));
}

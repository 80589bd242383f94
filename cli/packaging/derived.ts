// The last step of packaging, which needs dist/index.mjs to be there.
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { installed } from "../host/installed.ts";
import { CATALOG_FILE } from "../inspect/catalog/catalog.ts";
import { gatherCatalog } from "../inspect/catalog/gather.ts";
import { formatPipelineSchema } from "../inspect/catalog/pipeline-schema.ts";
import { formatReference } from "../inspect/catalog/reference.ts";

/**
 * Writes the catalog. `withDocuments` also rewrites the two files under version control
 * that derive from the catalog.
 */
export async function writeDerivedFiles(withDocuments: boolean): Promise<void> {
  const catalog = gatherCatalog(await import(pathToFileURL(installed("dist/index.mjs")).href));
  writeFileSync(CATALOG_FILE, JSON.stringify(catalog));
  if (!withDocuments) return;
  writeFileSync(installed("docs/reference/filters.md"), formatReference(catalog));
  writeFileSync(installed("pipeline.schema.json"), formatPipelineSchema(catalog));
}

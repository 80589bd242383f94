// The last step of packaging, which needs dist/index.mjs to be there.
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { CATALOG_FILE } from "../catalog/catalog.ts";
import { gatherCatalog } from "../catalog/gather.ts";
import { formatPipelineSchema } from "../catalog/pipeline-schema.ts";
import { formatReference } from "../catalog/reference.ts";
import { bundle, minifying } from "../targets/bundle/esbuild.ts";
import { saveSecondPass } from "../targets/bundle/second-pass.ts";
import { bundleSettings } from "../targets/bundle/settings.ts";
import { Files } from "../tree/files.ts";
import { findRoot } from "../tree/root.ts";
import { saveCompilerCache } from "./cached-compiler.ts";
import { installed } from "./installed.ts";

async function minifyRuntime(): Promise<void> {
  const root = findRoot(undefined);
  const request = { files: new Files(root), entry: "index.ts", settings: bundleSettings(root, []) };
  await saveSecondPass((await bundle(request)).code, minifying(request.settings));
}

/**
 * Writes the catalog and the minified full build. `withDocuments` also rewrites the two files under version control
 * that derive from the catalog.
 */
export async function writeDerivedFiles(withDocuments: boolean): Promise<void> {
  const catalog = gatherCatalog(await import(pathToFileURL(installed("dist/index.mjs")).href));
  writeFileSync(CATALOG_FILE, JSON.stringify(catalog));
  await minifyRuntime();
  saveCompilerCache();
  if (!withDocuments) return;
  writeFileSync(installed("docs/filters.md"), formatReference(catalog));
  writeFileSync(installed("pipeline.schema.json"), formatPipelineSchema(catalog));
}

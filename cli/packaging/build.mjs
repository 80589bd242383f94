// Builds dist/: the full runtime, the authoring API and the command line, as files that plain Node runs.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { buildReportPage } from "./report-page.mjs";

/** @type {import("esbuild").BuildOptions} */
const shared = {
  absWorkingDir: fileURLToPath(new URL("../..", import.meta.url)),
  bundle: true,
  platform: "node",
  target: "node20",
  format: "esm",
  outExtension: { ".js": ".mjs" },
  logLevel: "warning",
};

await Promise.all([
  build({ ...shared, entryPoints: ["core/index.ts", "core/algorithm.ts"], outdir: "dist" }),
  build({
    ...shared,
    entryPoints: ["cli/main.ts", "cli/targets/cmake/inventory-worker.ts"],
    entryNames: "[name]",
    outdir: "dist/cli",
    splitting: true,
    packages: "external",
  }),
  buildReportPage(),
]);

// Builds dist/: the full runtime, its types and its catalog, and the command line, as files that plain Node runs.
// With --generate it also rewrites the derived files under version control: the reference, the schema and the SIMD module.
import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { build } from "esbuild";
import { copySync, removeSync } from "fs-extra/esm";
import { compilerOnFirstUse, precompiledSchema } from "./quick-start.mjs";
import { buildReportPage } from "./report-page.mjs";

const root = fileURLToPath(new URL("../..", import.meta.url));

/** @type {import("esbuild").BuildOptions} */
const shared = {
  absWorkingDir: root,
  bundle: true,
  platform: "node",
  target: "node20",
  format: "esm",
  outExtension: { ".js": ".mjs" },
  logLevel: "warning",
};

function buildDeclarations() {
  const tsc = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");
  return promisify(execFile)(process.execPath, [tsc, "-p", "cli/packaging/tsconfig.types.json"], {
    cwd: root,
  });
}

/** @param {Promise<unknown>} declarations */
async function buildCode(declarations) {
  await Promise.all([
    build({ ...shared, entryPoints: ["core/index.ts", "core/authoring.ts"], outdir: "dist" }),
    // It holds all of the runtime, whose fonts only a bundler can import.
    build({ ...shared, entryPoints: ["cli/server/stand-in/stand-in-worker.ts"], outdir: "dist/cli" }),
    build({
      ...shared,
      entryPoints: [
        "cli/main.ts",
        "cli/packaging/derived.ts",
        "cli/packaging/prepare.ts",
        "cli/packaging/viewer.ts",
        "cli/server/questions/edition-worker.ts",
      ],
      entryNames: "[name]",
      outdir: "dist/cli",
      splitting: true,
      packages: "external",
      plugins: [precompiledSchema, compilerOnFirstUse],
    }),
  ]);
  /** @type {typeof import("./derived.ts")} */
  const { writeDerivedFiles } = await import(pathToFileURL(join(root, "dist/cli/derived.mjs")).href);
  await writeDerivedFiles(process.argv.includes("--generate"));
  /** @type {typeof import("./viewer.ts")} */
  const { buildViewer } = await import(pathToFileURL(join(root, "dist/cli/viewer.mjs")).href);
  /** @type {typeof import("./prepare.ts")} */
  const { prepareBuilds } = await import(pathToFileURL(join(root, "dist/cli/prepare.mjs")).href);
  await Promise.all([buildViewer(), declarations.then(prepareBuilds)]);
}

if (process.argv.includes("--generate")) {
  const { compileSimd, SIMD_MODULES } = await import("./simd.mjs");
  for (const module of SIMD_MODULES) writeFileSync(module.file, await compileSimd(module));
}
removeSync(join(root, "dist"));
copySync(join(root, "core/adaptors/mpi"), join(root, "dist/mpi"));
copySync(join(root, "core/conversion/converter"), join(root, "dist/converter"));
const declarations = buildDeclarations();
await Promise.all([declarations, buildCode(declarations), buildReportPage()]);

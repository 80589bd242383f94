// Builds Live's page into dist/viewer. It needs the command line to be built, since that slims vtk.js.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { build, type Plugin } from "esbuild";
import { emptyDirSync, removeSync } from "fs-extra/esm";
import { licenceNotices } from "../builder/emit/licences.ts";
import { Files } from "../builder/tree/files.ts";
import { findRoot, isFile } from "../builder/tree/root.ts";
import { installed } from "../host/installed.ts";

const EDITION = installed("cli/viewer/result/vtk");
const CACHE = installed(".cache/vtk");
const BUILDER = installed("cli/builder");

/** The page measures text with the browser, and so needs no font of its own. */
const browserFont: Plugin = {
  name: "browser font",
  setup(build) {
    const path = installed("cli/viewer/result/text-width.ts");
    build.onResolve({ filter: /\/font\.ts$/ }, () => ({ path }));
  },
};

/** Changes with all that the slim vtk.js is made from: its manifest, the packages' versions, and the builder. */
function fingerprint(): string {
  const sources = readdirSync(BUILDER, { recursive: true, encoding: "utf8" }).map((name) =>
    join(BUILDER, name),
  );
  const hash = createHash("sha256");
  for (const file of [join(EDITION, "manifest.json"), installed("package-lock.json"), ...sources])
    if (isFile(file)) hash.update(readFileSync(file));
  return hash.digest("hex").slice(0, 16);
}

/** Gives the folder of the build. */
async function slimVtk(): Promise<string> {
  const out = join(CACHE, fingerprint());
  if (existsSync(join(out, "report.json"))) return out;
  removeSync(CACHE);
  const tree = dirname(createRequire(import.meta.url).resolve("@kitware/vtk.js/package.json"));
  const flags = ["-r", tree, "-i", EDITION, "-o", out, "--platform", "browser"];
  const env = { ...process.env, GITHUB_STEP_SUMMARY: "" };
  await promisify(execFile)(process.execPath, [installed("cli/bin.mjs"), ...flags], { env });
  return out;
}

export async function buildViewer(): Promise<void> {
  const vtk = await slimVtk();
  const out = installed("dist/viewer");
  emptyDirSync(out);
  const { metafile } = await build({
    absWorkingDir: installed(""),
    entryPoints: ["cli/viewer/main.tsx"],
    outdir: out,
    alias: { "slim-vtk": join(vtk, "index.mjs") },
    plugins: [browserFont],
    bundle: true,
    minify: true,
    format: "esm",
    target: ["chrome105", "firefox115", "safari16"],
    legalComments: "none",
    banner: { js: "/* The licences of the libraries in this file are in LICENSES.txt, beside it. */" },
    metafile: true,
    logLevel: "warning",
  });
  copyFileSync(installed("cli/viewer/index.html"), join(out, "index.html"));

  const libraries = Object.values(metafile.outputs)
    .flatMap(({ inputs }) => Object.keys(inputs))
    .filter((file) => file.startsWith("node_modules/"));
  const notices = [
    readFileSync(join(vtk, "LICENSES.txt"), "utf8"),
    licenceNotices(new Files(findRoot(installed(""))), libraries),
  ];
  writeFileSync(join(out, "LICENSES.txt"), notices.join(`\n${"-".repeat(80)}\n\n`));
}

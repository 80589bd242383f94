import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

/** Builds the script and the style sheet that every report.html holds. */
export function buildReportPage() {
  const licence = readFileSync(new URL("../LICENSE", import.meta.resolve("d3-hierarchy")), "utf8");
  return build({
    absWorkingDir: fileURLToPath(new URL("../..", import.meta.url)),
    entryPoints: ["cli/builder/report/page/main.ts", "cli/builder/report/page/style.css"],
    outdir: "dist/report",
    bundle: true,
    minify: true,
    target: ["chrome105", "firefox115", "safari16"],
    banner: { js: `/* Contains d3-hierarchy.\n${licence}*/` },
    logLevel: "warning",
  });
}

import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { readJob } from "../../cli/builder/editions/job.ts";
import { createReport } from "../../cli/builder/report/report.ts";
import { writeBundle } from "../../cli/builder/targets/bundle/output.ts";
import { makePlan } from "../../cli/builder/targets/bundle/survey.ts";
import { scratch } from "./scratch.ts";

/** The files of a folder, by their paths in it. */
export function contentsOf(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const paths = files.map((entry) => join(entry.parentPath, entry.name)).sort();
  return Object.fromEntries(paths.map((path) => [path.slice(folder.length + 1), readFileSync(path, "utf8")]));
}

/** Builds in this process, with flags as the command line would give them. */
export async function buildWith(flags) {
  const out = join(scratch(), "out");
  mkdirSync(out);
  const warnings = [];
  const job = readJob(flags, ({ message }) => void warnings.push(message));
  const report = createReport(await writeBundle({ ...job, tests: flags.tests }, await makePlan(job), out));
  return {
    out,
    report,
    warnings,
    kept: report.files.map(({ path }) => path),
    read: (path) => readFileSync(join(out, path), "utf8"),
    load: () => import(pathToFileURL(join(out, "index.mjs")).href),
  };
}

/** Writes a tree and its editions, which are called e0, e1 and so on. An edition's own files go under `files`. */
export function project(tree, ...editions) {
  const under = (folder, files) =>
    Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]);
  const folder = scratch(
    Object.fromEntries([
      ...under("tree", tree),
      ...editions.flatMap(({ files = {}, ...manifest }, index) =>
        under(`e${index}`, { "manifest.json": { edition: `e${index}`, ...manifest }, ...files }),
      ),
    ]),
  );
  return {
    folder,
    repo: join(folder, "tree"),
    edition: editions.map((_, index) => join(folder, `e${index}`)),
  };
}

export function slim(tree, ...editions) {
  return buildWith(project(tree, ...editions));
}

import { existsSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { CatalyzeError } from "../../core/diagnostics/problem.ts";
import { fileProblem } from "../../core/diagnostics/system.ts";
import { makeFolder } from "../../core/io/output-file.ts";
import { installed } from "../host/installed.ts";
import { shellWord } from "../wording/shell-word.ts";
import { realPath } from "./disk/paths.ts";
import { type Job, type JobFlags, readJob } from "./editions/job.ts";
import { manifestIn } from "./manifest/layer.ts";
import type { Plan } from "./targets/bundle/plan.ts";
import { makePlan } from "./targets/bundle/survey.ts";

const STARTING_NAMES = ["Contour", "Slice", "XMLWriter"];

/** The names that the pipelines need, beyond those that the editions have. */
export function namesNeeded(job: Job, { editions, selection }: Plan): string[] {
  const inBase = new Set(
    selection.choices
      .filter(({ layer }) => layer < job.editions.length)
      .map(({ offer }) => offer.path.join(".")),
  );
  const needed = editions
    .slice(job.editions.length)
    .flatMap(({ include }) => include.map(({ name }) => name));
  return [...new Set(needed)].filter((name) => !inBase.has(name)).sort();
}

/** Writes a manifest into a folder that has none, and says what to do next. */
export async function writeStarter(folder: string, flags: JobFlags): Promise<string> {
  const file = manifestIn(folder) ?? join(folder, "manifest.json");
  if (existsSync(file) || /\.(json|mjs)$/.test(folder)) {
    const reason = existsSync(file)
      ? "This edition exists already."
      : "This is the name of a file, and not of a folder.";
    throw new CatalyzeError(reason, {
      place: { file: existsSync(file) ? file : folder },
      remedy: "Name a folder for the new edition, and give pipelines with -p.",
    });
  }
  const job = readJob(flags);
  const { isDefault, label } = job.root;
  const manifest = {
    $schema: relative(realPath(folder), installed("manifest.schema.json")).replaceAll(sep, "/"),
    edition: basename(resolve(folder)),
    requires: isDefault ? ["base"] : undefined,
    include:
      job.pipelines.length > 0 ? namesNeeded(job, await makePlan(job)) : isDefault ? STARTING_NAMES : [],
  };
  try {
    makeFolder(dirname(file));
    writeFileSync(file, `${JSON.stringify(manifest, null, 2)}\n`, { flag: "wx" });
  } catch (error) {
    throw fileProblem(error, "write", file);
  }
  const tree = isDefault ? "" : ` -r ${shellWord(label)}`;
  return [
    `Wrote ${file}. \`catalyze list${tree}\` shows the names that "include" takes. Build it with:`,
    `  catalyze${tree || " -i base"} -i ${shellWord(folder)} -o out`,
  ].join("\n");
}

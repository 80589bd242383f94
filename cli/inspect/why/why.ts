import { existsSync } from "node:fs";
import { join } from "node:path";
import { CatalyzeError, quote } from "../../../core/diagnostics/problem.ts";
import { didYouMean } from "../../../core/diagnostics/suggest.ts";
import { isRecord } from "../../../core/text/json.ts";
import { readJsonFile } from "../../../core/text/json-file.ts";
import { type Job, type JobFlags, readJob } from "../../builder/editions/job.ts";
import { MAX_REPORT_BYTES } from "../../builder/report/baseline.ts";
import { offersNamed, type Reason } from "../../builder/select/choices.ts";
import { explain } from "../../builder/select/selection.ts";
import { keptFiles } from "../../builder/targets/bundle/measure.ts";
import { bundleSelection } from "../../builder/targets/bundle/slim.ts";
import { makePlan } from "../../builder/targets/bundle/survey.ts";
import { selectFiles } from "../../builder/targets/cmake/select.ts";
import type { KeptFile, Narrowing } from "../../builder/targets/measurement.ts";
import { fileOfOrigin } from "../../builder/tree/names.ts";
import { typedPath } from "../../host/typed-path.ts";
import { formatBytes } from "../../wording/units.ts";
import { linesOn, linesOnKind, narrowedAway, narrowingIn } from "./narrowing.ts";

export interface WhyFlags extends JobFlags {
  readonly output: string;
}

interface Build {
  readonly kept: ReadonlyMap<string, Reason & { readonly bytes?: number }>;
  /** The files that define the name in question, kept or not. */
  readonly defining: readonly string[];
  readonly dropped: readonly string[];
  readonly narrowing?: Narrowing;
}

async function planned(name: string, job: Job): Promise<Build> {
  if (job.target === "cmake") {
    return {
      kept: selectFiles({ ...job, tree: job.root.label, tests: false }).files,
      defining: [],
      dropped: [],
    };
  }
  const plan = await makePlan(job);
  const files = keptFiles(plan, await bundleSelection(plan));
  const kept = new Map(
    [...files].map(([path, file]) => [path, { ...file, place: plan.selection.files.get(path)?.place }]),
  );
  const reportedPath = (file: string) => plan.tree.files.reported(file);
  const offers = offersNamed(plan.names, name);
  // One file may define many names, and the line that asks for this one is the answer.
  for (const { offer, because, place } of plan.selection.choices) {
    const file = kept.get(reportedPath(fileOfOrigin(offer)));
    if (file && offers.some(({ id }) => id === offer.id) && !file.because.startsWith(because))
      kept.set(file.path, { ...file, because, place, via: undefined });
  }
  return {
    kept,
    defining: offers.map(fileOfOrigin).map(reportedPath),
    dropped: [...plan.full.graph.keys()].map(reportedPath),
    narrowing: plan.narrowing,
  };
}

function built(name: string, folder: string): Build {
  const file = join(folder, "report.json");
  if (!existsSync(file)) {
    throw new CatalyzeError(`There is no build in ${quote(folder)} to explain.`, {
      remedy: "Name its folder with -o, or its editions with -i.",
    });
  }
  const { value } = readJsonFile(file, MAX_REPORT_BYTES);
  const rows: unknown[] = isRecord(value) && Array.isArray(value.files) ? value.files : [];
  const files = rows.filter(
    (row): row is KeptFile =>
      isRecord(row) && typeof row.path === "string" && typeof row.because === "string",
  );
  const defining = files
    .filter(({ because }) => because.split(",")[0].endsWith(` as ${name}`))
    .map(({ path }) => path);
  return {
    kept: new Map(files.map((kept) => [kept.path, kept])),
    defining,
    dropped: [],
    narrowing: narrowingIn(value),
  };
}

/** Whether a path has the name among its parts, with or without its extension. */
function isCalled(path: string, name: string): boolean {
  const wanted = `/${name.replaceAll("\\", "/").replace(/^\.?\/|\/$/g, "")}/`.toLowerCase();
  return [path, path.replace(/\.\w+$/, "")].some((form) => `/${form}/`.toLowerCase().includes(wanted));
}

/** For each file that a name means, the chain from the line that asked for something down to that file. */
export async function why(name: string, flags: WhyFlags): Promise<string> {
  const { kept, defining, dropped, narrowing } =
    flags.edition || flags.pipeline
      ? await planned(name, readJob(flags))
      : built(name, typedPath(flags.output));
  const meant = defining.length > 0 ? defining : [...kept.keys()].filter((path) => isCalled(path, name));
  const chains = [...new Set(meant)].sort().flatMap((path) => {
    const file = kept.get(path);
    if (!file) return [];
    const lines = explain(path, file, kept)
      .reverse()
      .map((line, depth) => "  ".repeat(Math.min(depth, 20)) + line);
    const chain =
      lines.join("\n") + (file.bytes === undefined ? "" : `, and adds ${formatBytes(file.bytes)}`);
    return [chain, ...(narrowing ? linesOn(path, name, narrowing) : [])].join("\n");
  });
  const ofKind = narrowing ? linesOnKind(name, narrowing) : [];
  if (ofKind.length > 0) chains.push(ofKind.join("\n"));
  if (chains.length > 0) return chains.join("\n\n");
  if (narrowing?.filesLeftOut.some((path) => isCalled(path, name))) throw narrowedAway(name, narrowing);
  const isKnown = defining.length > 0 || dropped.some((path) => isCalled(path, name));
  const remedy = isKnown
    ? undefined
    : `${didYouMean(name, kept.keys())}Give a name from \`catalyze list\`, or a path in the tree.`;
  throw new CatalyzeError(`${quote(name)} is not in this build.`, { remedy, failure: true });
}

// Finds the size and the imports of the whole tree.
import { CatalyzeError, quote } from "../../../../core/diagnostics/problem.ts";
import { changedFiles } from "../../editions/changes.ts";
import { isNarrowed, type Job } from "../../editions/job.ts";
import { findFile } from "../../manifest/contents.ts";
import type { Platform } from "../../manifest/edition.ts";
import { type Roles, rolesOf } from "../../select/roles.ts";
import { ts } from "../../tree/compiler.ts";
import type { Files } from "../../tree/files.ts";
import type { Graph } from "../../tree/graph.ts";
import { isCode } from "../../tree/relative.ts";
import { defaultEntry } from "../../tree/root.ts";
import { type Bundle, bundle } from "./esbuild.ts";
import { bundleFull } from "./full.ts";
import { type Plan, planOf } from "./plan.ts";
import { type BundleSettings, bundleSettings } from "./settings.ts";

export interface Survey {
  readonly files: Files;
  readonly entry: string;
  readonly settings: BundleSettings;
  readonly roles: Roles;
  readonly full: Bundle;
  /** The imports of every file that may be selected. */
  readonly graph: Graph;
  /** The files that the entry of the whole tree leads to. */
  readonly reachable: ReadonlySet<string>;
}

function entryOf({ root, editions }: Job, files: Files, platform: Platform): string {
  const named = editions.findLast(({ entry }) => entry)?.entry;
  if (named && !files.changes.has(named.path)) findFile(root.label, named);
  const entry = named?.path ?? defaultEntry(root, platform);
  if (entry !== undefined && isCode(entry)) return entry;
  const reason = named
    ? `${quote(entry)} is neither JavaScript nor TypeScript.`
    : `${quote(root.label)} has no index.ts, no index.js, and no package.json that names another entry.`;
  throw new CatalyzeError(reason, {
    place: named?.place,
    remedy: 'Name the root index of the tree under "entry" in a manifest.',
  });
}

async function survey(job: Job): Promise<Survey> {
  const { root, editions, platform, warn } = job;
  const files = changedFiles(root, editions);
  const settings = bundleSettings(root, editions, platform);
  const entry = entryOf(job, files, settings.platform);
  const roles = rolesOf(files, editions, warn);
  const request = { files, entry, settings, isLenient: true };
  const bundling = bundleFull(request);
  // The compiler loads while esbuild works. What is needed of it for our own tree is prepared.
  if (!root.isDefault) setImmediate(() => ts.version);
  const full = await bundling;
  const selected = [...roles.keys()].filter(
    (file) => roles.get(file)?.kind !== "excluded" && !full.graph.has(file),
  );
  const unknown = [...new Set([...files.changes.keys(), ...selected])].filter(
    (file) => isCode(file) && !/\.d\.[cm]?ts$/.test(file),
  );
  const start = unknown.map((file) => `import ${JSON.stringify(`./${file}`)};`).join("\n");
  const more = unknown.length > 0 ? (await bundle({ ...request, start })).graph : [];
  return {
    files,
    entry,
    settings,
    roles,
    full,
    graph: new Map([...full.graph, ...more]),
    reachable: new Set(full.graph.keys()),
  };
}

async function accepted(plan: Plan, job: Job): Promise<Plan> {
  if (!job.root.isDefault || job.pipelines.every(isCode) || plan.settings.external.length > 0) return plan;
  return (await import("./accept.ts")).withPipelinesAccepted(plan, job);
}

/** Surveys a JavaScript tree and selects from it. */
export async function makePlan(job: Job): Promise<Plan & Pick<Survey, "full">> {
  const surveyed = await survey(job);
  const plan = await accepted(await planOf(job, surveyed), job);
  const made = isNarrowed(job) ? await (await import("./narrow.ts")).narrowed(plan, job) : plan;
  return { ...made, full: surveyed.full };
}

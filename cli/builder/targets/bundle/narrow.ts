// Leaves out of a selection the code that its kinds of grid and its pipelines cannot reach.
import { CatalyzeError } from "../../../../core/diagnostics/problem.ts";
import { USES } from "../../../../core/narrowing/guard.ts";
import type { Limits } from "../../../../core/narrowing/refusals.ts";
import { algorithmsOf, type RuntimeModule } from "../../../replay/runtime.ts";
import type { Job } from "../../editions/job.ts";
import { FEATURE_FILE, LIMITS_FILE, outermost, withoutGuarded } from "../../narrow/cut.ts";
import { followKinds } from "../../narrow/flow.ts";
import { type Guard, guardsIn } from "../../narrow/guards.ts";
import { ALL_KINDS } from "../../narrow/kinds.ts";
import { type NarrowingRequest, readRequest } from "../../narrow/request.ts";
import { usersOf } from "../../narrow/users.ts";
import { usesOf } from "../../narrow/uses.ts";
import { type Circumstances, choicesLeftOut, whyKept } from "../../narrow/verdict.ts";
import { nameOfOffer } from "../../select/choices.ts";
import { documentOf } from "../../select/pipelines.ts";
import { possibleNodes } from "../../select/possible-nodes.ts";
import { select } from "../../select/selection.ts";
import { Names } from "../../tree/names.ts";
import { isCode } from "../../tree/relative.ts";
import type { Narrowing } from "../measurement.ts";
import { bundle } from "./esbuild.ts";
import type { Plan } from "./plan.ts";
import { loadBundle } from "./probe.ts";
import { bundleSelection } from "./slim.ts";

/** With one of these, what runs is decided after the build. */
const OPEN_ENDED = ["Scripts", "Live"];

function circumstancesOf(
  plan: Plan,
  job: Job,
  runtime: RuntimeModule,
  { grids = ALL_KINDS, exact }: NarrowingRequest,
): Circumstances {
  const algorithms = algorithmsOf(runtime);
  const exported: { feature?: unknown }[] = Object.values(runtime);
  const features = exported.flatMap(({ feature }) => (typeof feature === "string" ? feature : []));
  const pipelines = job.pipelines
    .filter((file) => !isCode(file))
    .map((file) => {
      const { value } = documentOf(file, algorithms, job);
      return { value, nodes: possibleNodes(value, algorithms, !exact) };
    });
  const scripts = job.pipelines.filter(isCode);
  if (exact && scripts.length > 0) {
    const remedy = "Write its nodes as a pipeline file, to keep only their choices.";
    job.warn(
      new CatalyzeError("--exact cannot see what a script chooses, so every choice is kept.", {
        place: { file: scripts[0] },
        remedy,
      }),
    );
  }
  const isOpenEnded = scripts.length > 0 || (!exact && features.some((name) => OPEN_ENDED.includes(name)));
  const used = new Set(pipelines.flatMap(({ nodes }) => nodes.map(({ declaration }) => declaration.name)));
  const ofEditions = plan.selection.choices.filter(({ layer }) => layer < job.editions.length);
  const isFree = (name: string): boolean =>
    isOpenEnded || !used.has(name) || (!exact && ofEditions.some(({ offer }) => nameOfOffer(offer) === name));
  const free = [...algorithms.values()].filter(({ name }) => isFree(name));
  const flow = followKinds({ grids, pipelines: pipelines.map(({ nodes }) => nodes), free });
  return {
    users: usersOf({ ...plan, runtime, flow, grids }),
    features,
    uses: exact && !isOpenEnded ? usesOf(pipelines, features) : USES,
  };
}

function limitsText(limits: Limits): string {
  return `// Written by the build: what this runtime refuses.
import { refusalsOf } from "./refusals.ts";

export { notInRuntime } from "../${FEATURE_FILE}";
export const { checkKind, checkChoices, leftOut, kindLeftOut } = refusalsOf(${JSON.stringify(limits, null, 2)});
`;
}

/** Selects again from the tree with these texts, whose imports are fewer. */
async function replanned(plan: Plan, texts: ReadonlyMap<string, string>): Promise<Plan> {
  const { files, entry } = plan.tree.changed(texts);
  const start = [...texts.keys()].map((file) => `import ${JSON.stringify(`./${file}`)};`).join("\n");
  const { graph } = await bundle({ files, entry, settings: plan.settings, start });
  const tree = plan.tree.changed(
    texts,
    new Map([...graph].filter(([file]) => texts.has(file) || !plan.tree.graph.has(file))),
  );
  const request = { ...plan, tree, names: new Names(tree) };
  return { ...request, selection: select({ ...request, warn() {} }) };
}

function accountOf(
  guards: readonly Guard[],
  reasons: ReadonlyMap<Guard, string | undefined>,
): Narrowing["guards"] {
  return guards.map((guard) => ({ path: guard.file, cases: guard.cases, keptAs: reasons.get(guard) }));
}

/** The plan with its guarded code cut wherever no case of the guard can arise. */
export async function narrowed(plan: Plan, job: Job): Promise<Plan> {
  const request = await readRequest(job);
  if (!plan.selection.files.has(LIMITS_FILE) || plan.settings.external.length > 0) {
    const isOurs = plan.selection.files.has(LIMITS_FILE);
    throw new CatalyzeError(
      `--grids, "grids" and --exact need ${isOurs ? 'a runtime with nothing "external"' : "the processor of catalyze's own runtime"}.`,
      {
        remedy: isOurs
          ? "Bundle those packages, or build without narrowing."
          : "Add -i base, or for another tree build without them.",
      },
    );
  }
  const whole = await bundleSelection(plan);
  const circumstances = circumstancesOf(plan, job, await loadBundle(whole.code), request);
  const texts = new Map<string, string>();
  const reasons = new Map<Guard, string | undefined>();
  const cut: Guard[] = [];
  const gone = new Set<Guard>();
  for (const file of [...plan.selection.files.keys()].filter((file) => whole.graph.has(file)).sort()) {
    const guards = guardsIn(file, plan.tree);
    for (const guard of guards) reasons.set(guard, whyKept(guard, circumstances));
    const dead = outermost(guards.filter((guard) => !reasons.get(guard)));
    if (dead.length > 0) texts.set(file, withoutGuarded(file, dead));
    cut.push(...dead);
    for (const guard of guards) if (!outermost([...dead, guard]).includes(guard)) gone.add(guard);
  }
  const choices = choicesLeftOut(cut, circumstances.users);
  texts.set(LIMITS_FILE, limitsText({ grids: request.grids, choices }));

  const changed = await replanned(plan, texts);
  const slim = await bundleSelection(changed);
  const guards = [...reasons.keys()].filter((guard) => !gone.has(guard) && slim.bytes.get(guard.file));
  const narrowing: Narrowing = {
    ...request,
    saved: Buffer.byteLength(whole.code) - Buffer.byteLength(slim.code),
    kinds: Object.fromEntries(
      circumstances.users.flatMap(({ name, arrivals }) =>
        arrivals ? [[name, ALL_KINDS.filter((kind) => arrivals.kinds.has(kind))]] : [],
      ),
    ),
    choicesLeftOut: choices,
    usesLeftOut: USES.filter((use) => cut.some(({ uses }) => uses.includes(use))),
    filesLeftOut: [...whole.bytes.keys()]
      .filter((file) => whole.bytes.get(file) && !slim.bytes.get(file))
      .sort(),
    guards: accountOf(guards, reasons),
  };
  return { ...changed, narrowing, wide: plan };
}

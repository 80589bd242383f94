// Measures what each name would add to a build.
import type { Job } from "../../builder/editions/job.ts";
import { emptyEdition } from "../../builder/manifest/edition.ts";
import { featureGuardsIn, withoutMissingFeatures } from "../../builder/narrow/features.ts";
import { nameOfOffer } from "../../builder/select/choices.ts";
import { select } from "../../builder/select/selection.ts";
import { sizesFrom } from "../../builder/targets/bundle/esbuild.ts";
import { narrowed } from "../../builder/targets/bundle/narrow.ts";
import type { Plan } from "../../builder/targets/bundle/plan.ts";
import { bundleSelection, slimTree } from "../../builder/targets/bundle/slim.ts";
import { fileOfOrigin, type Offer } from "../../builder/tree/names.ts";

const BUILDS_AT_ONCE = 4;

export interface Added {
  readonly bytes: readonly (number | undefined)[];
  readonly estimated: boolean;
}

/** The longest list in which each name gets a build of its own. For a longer one of ours, one build gives nearly the same. */
export function mostMeasured(isOurTree: boolean): number {
  return isOurTree ? 5 : 150;
}

/** `job` is that of a narrowed plan. What a name adds decides what can be left out, so that is worked out again. */
async function sizeWith(plan: Plan, offers: readonly Offer[], job?: Job): Promise<number> {
  const added = emptyEdition("list");
  const include = offers.map((offer) => ({ name: nameOfOffer(offer), place: added.place, notFrom: [] }));
  const editions = [...plan.editions, { ...added, include }];
  const selection = select({ ...plan, editions, warn() {} });
  const grown = { ...plan, editions, selection };
  return Buffer.byteLength((await bundleSelection(job ? await narrowed(grown, job) : grown)).code);
}

async function byOwnBuilds(plan: Plan, offers: readonly Offer[], job?: Job): Promise<(number | undefined)[]> {
  const before = await sizeWith(plan, [], job);
  const added: (number | undefined)[] = [];
  const queue = offers.entries();
  async function work(): Promise<void> {
    for (const [index, offer] of queue) {
      // A name that cannot be built, for want of an optional dependency say, is still listed.
      added[index] = await sizeWith(plan, [offer], job).then(
        (size) => size - before,
        () => undefined,
      );
    }
  }
  await Promise.all(Array.from({ length: BUILDS_AT_ONCE }, work));
  return added;
}

/**
 * Our algorithms import no index, so each can be exported beside the same rewritten tree, which esbuild then
 * reads only once. A feature that brings guarded code back changes that tree, so it gets a build of its own.
 */
async function byOneBuild(plan: Plan, offers: readonly Offer[]): Promise<(number | undefined)[]> {
  const { files: whole, entry } = slimTree(plan);
  const files = whole.withTexts(withoutMissingFeatures(plan.tree.graph.keys(), plan));
  const from = (file: string) => `from ${JSON.stringify(`./${file}`)};`;
  const selected = `export * ${from(entry)}`;
  const starts = offers.map((offer) => {
    const name = nameOfOffer(offer);
    const { file = fileOfOrigin(offer), exported = name } = offer.declared ?? {};
    return `${selected} export { ${exported} as ${name} } ${from(file)}`;
  });
  const [before, ...sizes] = await sizesFrom({ files, entry, settings: plan.settings }, [
    selected,
    ...starts,
  ]);
  const held = new Set(plan.selection.choices.map(({ offer }) => offer.id));
  const guards = [...plan.selection.files.keys()].flatMap((file) => featureGuardsIn(file, plan.tree));
  const guarded = offers.filter((offer) =>
    guards.some(({ features }) => features.includes(nameOfOffer(offer))),
  );
  const measured = await byOwnBuilds(plan, guarded);
  return offers.map((offer, index) => {
    if (held.has(offer.id)) return 0;
    return guarded.includes(offer) ? measured[guarded.indexOf(offer)] : sizes[index] - before;
  });
}

/** The bytes that each name alone adds to the minified bundle of a plan. */
export async function bytesAdded(given: Plan, offers: readonly Offer[], job: Job): Promise<Added> {
  const plan = given.wide ?? given;
  const { isDefault } = plan.tree.files.root;
  const measured = async () => ({
    bytes: await byOwnBuilds(plan, offers, given.wide && job),
    estimated: false,
  });
  if (offers.length <= mostMeasured(isDefault)) return measured();
  if (!isDefault) return { bytes: [], estimated: false };
  return byOneBuild(plan, offers).then((bytes) => ({ bytes, estimated: true }), measured);
}

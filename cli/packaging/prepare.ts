// Works out what builds of our own tree would otherwise need the compiler for. It needs dist/types to be there.
import { readJob } from "../builder/editions/job.ts";
import { declarationsOf, offersKept } from "../builder/emit/declarations.ts";
import { shippedEditions } from "../builder/manifest/layer.ts";
import { readEdition } from "../builder/manifest/read.ts";
import { featureGuardsIn } from "../builder/narrow/features.ts";
import { bundleSelection } from "../builder/targets/bundle/slim.ts";
import { makePlan } from "../builder/targets/bundle/survey.ts";
import { recordPrepared } from "../builder/tree/prepared.ts";
import { installed } from "../host/installed.ts";

const manifestOf = (name: string): string => installed(`editions/${name}/manifest.json`);

async function prepareTree(): Promise<void> {
  const { tree } = await makePlan(readJob({ edition: [manifestOf("base")] }));
  const reached = new Set(tree.graph.keys());
  for (const file of reached) {
    if (!tree.isPlain(file) || tree.mayHaveEffects(file)) tree.outline(file);
    if (!tree.files.holds(file)) continue;
    featureGuardsIn(file, tree);
    // A file that is imported for its types alone is not in the graph.
    for (const { value } of tree.needs(file).reads) {
      const specifier = value.kind === "import" ? value : tree.outline(file).locals.get(value.name)?.value;
      const target = specifier?.kind === "import" ? tree.target(file, specifier.specifier) : undefined;
      if (target) reached.add(target);
    }
  }
}

async function prepareEdition(name: string): Promise<void> {
  const { modules, requires } = readEdition(manifestOf(name));
  if (modules.every(({ replace }) => replace.length === 0)) return;
  const plan = await makePlan(
    readJob({ edition: [...requires.map((other) => other.name), name].map(manifestOf) }),
  );
  const { names, exports } = await bundleSelection(plan);
  await declarationsOf(names.tree, offersKept(plan.names, plan.selection, exports));
}

export function prepareBuilds(): Promise<void> {
  return recordPrepared(async () => {
    await prepareTree();
    for (const name of shippedEditions()) await prepareEdition(name);
  });
}

import { exportName, rewriteIndexes } from "../../emit/rewrite-index.ts";
import { withoutMissingFeatures } from "../../narrow/features.ts";
import { Names } from "../../tree/names.ts";
import type { SourceTree } from "../../tree/source-tree.ts";
import { type Bundle, bundle } from "./esbuild.ts";
import { checkForBrowser } from "./missing-imports.ts";
import type { Plan } from "./plan.ts";

export interface Slim extends Bundle {
  /** The names of the tree once its indexes are rewritten. */
  readonly names: Names;
}

/** esbuild gives a CommonJS entry a default export only, so its names are listed here. */
export function namedExports(names: Names): string | undefined {
  const { entry } = names.tree;
  if (!names.tree.outline(entry).isCommonJs) return undefined;
  const exported = new Set(["default", ...names.namesBelow(names.root())]);
  return `export { ${[...exported].map(exportName).join(", ")} } from ${JSON.stringify(`./${entry}`)};`;
}

export function slimTree({ tree, selection }: Plan): SourceTree {
  return tree.changed(rewriteIndexes(tree, selection));
}

/** Rewrites the indexes of a tree, and bundles what its entry then leads to, but for the code of missing features. */
export async function bundleSelection(plan: Plan, withMap = false): Promise<Slim> {
  const names = new Names(slimTree(plan));
  const { entry } = names.tree;
  const files = names.tree.files.withTexts(withoutMissingFeatures(plan.selection.files.keys(), plan));
  const slim = await bundle({ files, entry, settings: plan.settings, start: namedExports(names), withMap });
  if (plan.settings.platform === "browser") checkForBrowser(slim.external, files, plan.warn);
  return { ...slim, names };
}

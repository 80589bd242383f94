// Warns of dropped files that would have changed kept ones. Only the user knows whether the change is needed.
import { CatalyzeError, quoteAll } from "../../../core/diagnostics/problem.ts";
import { changedImports } from "../tree/glance.ts";
import { isCode } from "../tree/relative.ts";
import type { SourceTree } from "../tree/source-tree.ts";

const FILES_SHOWN = 20;

export function droppedPlugIns(
  tree: SourceTree,
  running: ReadonlySet<string>,
  dropped: readonly string[],
): CatalyzeError | undefined {
  const plugIns = dropped.filter((file) => {
    const edges = [...(tree.graph.get(file) ?? [])].filter(([, { files }]) => running.has(files[0]));
    if (edges.length === 0 || !isCode(file) || !tree.files.holds(file)) return false;
    const changed = changedImports(tree.files.text(file));
    // An index that assigns its entries adds names, and those were left out on purpose.
    const isIndex = () =>
      [...tree.outline(file).locals.values()].some(({ value }) => value.kind === "gathering");
    return edges.some(([specifier]) => changed.includes(specifier)) && !isIndex();
  });
  if (plugIns.length === 0) return undefined;
  const more = plugIns.length > FILES_SHOWN ? ` and ${plugIns.length - FILES_SHOWN} more` : "";
  const shown = quoteAll(plugIns.sort().slice(0, FILES_SHOWN));
  return new CatalyzeError(`These files are left out, but add to code that stays: ${shown}${more}.`, {
    remedy:
      'Select those that you need under "modules". Name the others under "exclude", which ends this warning.',
  });
}

// Warns of dropped files that would have changed kept ones. Only the user knows whether the change is needed.
import { CatalyzeError, quoteAll } from "../../../core/diagnostics/problem.ts";
import { fileOfOrigin, type Names } from "../tree/names.ts";
import { isCode } from "../tree/relative.ts";
import type { SourceTree } from "../tree/source-tree.ts";

const FILES_SHOWN = 20;

function importsOf({ graph }: SourceTree, file: string): string[] {
  return [...(graph.get(file)?.values() ?? [])].flatMap(({ files }) => files);
}

/** The running files, and the files of dependencies that they load. An index loads only what is needed of it. */
function withDependencies(
  tree: SourceTree,
  running: ReadonlySet<string>,
  entered: ReadonlySet<string>,
): Set<string> {
  const loaded = new Set(entered);
  for (const file of loaded) for (const imported of importsOf(tree, file)) loaded.add(imported);
  return new Set([...running, ...loaded]);
}

/** `entered` holds the files of dependencies that kept code imports, and `candidates` those that no manifest decides on. */
export function droppedPlugIns(
  names: Names,
  running: ReadonlySet<string>,
  entered: ReadonlySet<string>,
  candidates: readonly string[],
): CatalyzeError | undefined {
  const { tree } = names;
  const staying = withDependencies(tree, running, entered);
  const plugIns = candidates.filter((file) => {
    if (staying.has(file) || !isCode(file) || !importsOf(tree, file).some((other) => staying.has(other)))
      return false;
    if (!tree.mayHaveEffects(file)) return false;
    const { changed, locals } = tree.outline(file);
    // An index that assigns its entries adds names, and those were left out on purpose.
    if ([...locals.values()].some(({ value }) => value.kind === "gathering" && value.base?.kind === "import"))
      return false;
    return changed.some((value) => {
      const origin = fileOfOrigin(names.follow([file], value, []));
      return origin !== file && staying.has(origin);
    });
  });
  if (plugIns.length === 0) return undefined;
  const more = plugIns.length > FILES_SHOWN ? ` and ${plugIns.length - FILES_SHOWN} more` : "";
  const shown = quoteAll(
    plugIns
      .map((file) => tree.files.reported(file))
      .sort()
      .slice(0, FILES_SHOWN),
  );
  const ofDependencies = plugIns.some((file) => !tree.files.holds(file))
    ? " For a file of a dependency, include a name that it offers."
    : "";
  return new CatalyzeError(`These files are left out, but add to code that stays: ${shown}${more}.`, {
    remedy: `Select those that you need under "modules". Name the others under "exclude", which ends this warning.${ofDependencies}`,
  });
}

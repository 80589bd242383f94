import { isEsModule } from "../tree/outline.ts";
import { isCode } from "../tree/relative.ts";
import type { SourceTree } from "../tree/source-tree.ts";
import type { Selection } from "./selection.ts";

/**
 * The ES modules whose namespace a kept entry passes on, as `export * as k` does.
 * A bundler keeps all of such a namespace, however little of it is read.
 */
export function namespacesPassedOn(tree: SourceTree, { files, entries }: Selection): string[] {
  const targets = [...files.keys()]
    .filter((file) => !tree.isPlain(file))
    .flatMap((file) => {
      const { removable, isCommonJs } = tree.outline(file);
      return removable.flatMap((entry) => {
        const { name, value } = entry;
        if (name === undefined || !entries.get(entry) || value.kind !== "import") return [];
        return value.path.length === 0 || isCommonJs ? (tree.target(file, value.specifier) ?? []) : [];
      });
    });
  return [...new Set(targets)].filter((file) => {
    const exports = isCode(file) && tree.files.holds(file) ? tree.outline(file).exports : undefined;
    return exports?.kind === "gathering" && isEsModule(exports) && exports.entries.some(({ site }) => !site);
  });
}

import type { Block, DataObject, MultiBlock } from "../../data/dataset.ts";
import { CatalyzeError, quote, quoteAll } from "../../diagnostics/problem.ts";
import { didYouMean } from "../../diagnostics/suggest.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { choice, list } from "../../pipeline/property-types.ts";
import { selectAmrBlocks } from "./amr-selection.ts";
import { type Selector, selector, selects } from "./selector.ts";

const ROOT = ["Root"];

/** The pieces of a multipiece are one block. */
function childrenOf(data: DataObject | null, names: readonly string[]): { block: Block; names: string[] }[] {
  if (data?.kind !== "multiblock") return [];
  return data.blocks.map((block, at) => ({ block, names: [...names, block.name || `Block${at}`] }));
}

/** The paths in an assembly that lead to a block, or to a group that it is in. */
function aliasesOf({ aliases = [] }: Block): string[][] {
  return aliases.flatMap((names) => names.map((_, depth) => names.slice(0, depth + 1)));
}

function pathsIn(data: DataObject | null, names: string[]): string[][] {
  const under = childrenOf(data, names).flatMap(({ block, names }) => [
    ...pathsIn(block.data, names),
    ...aliasesOf(block),
  ]);
  return [names, ...under];
}

function prune(
  tree: MultiBlock,
  names: readonly string[],
  isChosen: (names: readonly string[]) => boolean,
): MultiBlock {
  const blocks = childrenOf(tree, names).flatMap(({ block, names }): Block[] => {
    if (isChosen(names) || aliasesOf(block).some(isChosen)) return [block];
    const data = block.data?.kind === "multiblock" && prune(block.data, names, isChosen);
    return data && data.blocks.length > 0 ? [{ ...block, data }] : [];
  });
  return { ...tree, blocks };
}

function unmatched(
  selectors: readonly Selector[],
  paths: readonly string[][],
): [reason: string, remedy: string] | undefined {
  const idle = selectors.find((candidate) => !paths.some((names) => selects(candidate, names)));
  if (!idle) return undefined;
  const known = new Set(paths.map((names) => `/${names.join("/")}`));
  return [
    `${quote(idle.text)} selects no block.`,
    `${didYouMean(idle.text, known)}It has ${quoteAll(known)}.`,
  ];
}

/** Keeps some blocks of a multiblock, or some levels of AMR data, with all that is under them. Nothing is copied. */
export const ExtractBlock = defineGlobalFilter({
  name: "ExtractBlock",
  memory: "negligible",
  produces: "multiblock",
  properties: {
    /**
     * Paths such as `/Root/solid/wall`. `*` is any one block, and `//` skips any number. A block with no name is
     * `Block0`, `Block1` and so on, and an AMR level is `Level0`.
     */
    selectors: list(selector()),
    /** What the paths run through. With either, those in a Catalyst channel's assembly count too, as `/assembly/walls`. */
    assembly: choice(["Hierarchy", "Assembly"]),
  },
  execute(input, { selectors }, context) {
    const isChosen = (names: readonly string[]): boolean => selectors.some((each) => selects(each, names));
    if (input.kind === "amr") {
      const levels = [...new Set(input.blocks.map(({ level }) => level))];
      const pathOf = (level: number): string[] => [...ROOT, `Level${level}`];
      // Levels come and go as a simulation refines, so one that is absent is no error.
      const problem = unmatched(selectors, [ROOT, ...levels.map(pathOf)]);
      if (problem) context.warn(...problem);
      return isChosen(ROOT) ? input : selectAmrBlocks(input, (level) => isChosen(pathOf(level)), context);
    }
    const [reason, remedy] = unmatched(selectors, pathsIn(input, ROOT)) ?? [];
    if (reason) throw new CatalyzeError(reason, { remedy });
    if (isChosen(ROOT)) return input;
    return input.kind === "multiblock"
      ? prune(input, ROOT, isChosen)
      : { kind: "multiblock", blocks: [], fieldData: [] };
  },
});

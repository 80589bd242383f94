// Reads multiblock data and collections. Every rank gets the tree, and its own blocks whole.

import type { Block, DataObject, MultiBlock } from "../../data/dataset.ts";
import { ASSEMBLY, ROOT } from "../hdf-names.ts";
import { type Share, WHOLE } from "../reading.ts";
import type { HdfFile } from "./hdf-file.ts";
import { readLeaf } from "./leaf.ts";
import { isMissing, type Place, placeOf, rangeOf, readFieldData } from "./place.ts";

/** Links can lead in a circle. */
const MAX_DEPTH = 64;
const MAX_NODES = 1_000_000;

interface Node {
  readonly name: string;
  /** Of a block. */
  readonly group?: string;
  readonly children: readonly Node[];
}

function assemblyOf(file: HdfFile): readonly Node[] {
  let nodes = 0;
  function visit(path: string, depth: number): Node[] {
    return file.children(path).map((name) => {
      if (depth > MAX_DEPTH || ++nodes > MAX_NODES)
        throw file.problem(
          `Its assembly is more than ${MAX_DEPTH} deep, or has more than ${MAX_NODES} nodes.`,
        );
      const own = `${path}/${name}`;
      const found = file.find(own);
      if (!found) throw file.problem(`The link ${own} leads nowhere.`);
      if (found.attributes.Type === undefined)
        return { name, children: found.target ? [] : visit(own, depth + 1) };
      return { name, group: found.target?.startsWith("/") ? found.target : own, children: [] };
    });
  }
  return visit(ASSEMBLY, 0);
}

/** The groups of the blocks, in the order of their making. */
export function blockGroups(file: HdfFile): string[] {
  return file
    .children(ROOT)
    .map((name) => `${ROOT}/${name}`)
    .filter((group) => file.find(group)?.attributes.Type);
}

/** Gives the data of each of `groups` in turn: that of this rank's, and nothing for the others. */
function dealer(root: Place, groups: readonly string[], share: Share): () => DataObject | null {
  const places = groups.map((group) => placeOf(root.file, group, root.index, root));
  const present = places.filter((place) => !isMissing(place, `${place.group}/Block`));
  const own = new Set(present.slice(...rangeOf(present.length, share)));
  return () => {
    const place = places.shift() as Place;
    return own.has(place) ? readLeaf(place, WHOLE) : null;
  };
}

export function readMultiBlock(root: Place, share: Share): MultiBlock {
  const nodes = assemblyOf(root.file);
  const groupsIn = (node: Node): string[] => (node.group ? [node.group] : node.children.flatMap(groupsIn));
  const next = dealer(root, nodes.flatMap(groupsIn), share);
  function blockOf({ name, group, children }: Node): Block {
    if (children.length === 0) return { name, data: group ? next() : null };
    return { name, data: { kind: "multiblock", blocks: children.map(blockOf), fieldData: [] } };
  }
  return { kind: "multiblock", blocks: nodes.map(blockOf), fieldData: readFieldData(root) };
}

/** A list of blocks, each with its paths in the assembly. */
export function readCollection(root: Place, share: Share): MultiBlock {
  const { file } = root;
  const indexOf = (group: string): number => file.numbers(group, "Index", 1)[0];
  const aliases = new Map<number, string[][]>();
  function visit({ name, group, children }: Node, path: string[]): void {
    if (group) aliases.set(indexOf(group), [...(aliases.get(indexOf(group)) ?? []), path]);
    for (const child of children) visit(child, [...path, name]);
  }
  for (const node of assemblyOf(file)) visit(node, ["assembly"]);
  const groups = blockGroups(file).sort((a, b) => indexOf(a) - indexOf(b));
  const next = dealer(root, groups, share);
  const blocks = groups.map(
    (group): Block => ({
      name: group.slice(ROOT.length + 1),
      aliases: aliases.get(indexOf(group)),
      data: next(),
    }),
  );
  return { kind: "multiblock", blocks, fieldData: readFieldData(root) };
}

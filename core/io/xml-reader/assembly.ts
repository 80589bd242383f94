// A collection of partitioned datasets may group its blocks in an assembly, which is a small XML document of its own.
import type { MultiBlock } from "../../data/dataset.ts";
import { ByteSource } from "../byte-source.ts";
import { parseElements, type XmlElement } from "./elements.ts";

/** Gives each block its paths in the assembly, by which ExtractBlock can select it. */
export function withAssembly(tree: MultiBlock, document: Buffer, file: string): MultiBlock {
  const aliases = tree.blocks.map((): string[][] => []);
  function visit(node: XmlElement, above: readonly string[]): void {
    const path = [...above, node.name];
    for (const child of node.children) {
      if (child.name === "dataset") aliases[child.count("id")]?.push(path);
      else visit(child, path);
    }
  }
  visit(parseElements(new ByteSource(`${file} (its assembly)`, document)), []);
  const blocks = tree.blocks.map((block, at) =>
    aliases[at].length > 0 ? { ...block, aliases: aliases[at] } : block,
  );
  return { ...tree, blocks };
}

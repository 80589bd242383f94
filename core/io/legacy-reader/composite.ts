// Reads composite data. Each block is a whole legacy file of its own, between CHILD and ENDCHILD.

import { perAxis } from "../../data/counts.ts";
import type { Amr, AmrBlock, Block, DataObject, Extent, MultiBlock, Vector3 } from "../../data/dataset.ts";
import { MAX_LEVELS } from "../../data/limits.ts";
import { isPatch, PATCH_KINDS, withCoverMarked } from "../amr-cover.ts";
import { withAssembly } from "../xml-reader/assembly.ts";
import { readField } from "./attributes.ts";
import type { LegacyStream } from "./stream.ts";
import { readNumbers, readTexts } from "./values.ts";

const EMPTY_CHILD = -1;

/** `readChild` reads a block up to and with its ENDCHILD. */
export function readBlocks(
  stream: LegacyStream,
  kind: MultiBlock["kind"],
  readChild: () => DataObject,
): MultiBlock {
  stream.expect("CHILDREN");
  const blocks: Block[] = [];
  for (let left = stream.count("the number of CHILDREN"); left > 0; left--) {
    stream.expect("CHILD");
    const isEmpty = stream.count("the type of a CHILD", EMPTY_CHILD) === EMPTY_CHILD;
    const [, name] = /^\s*\[(.*)\]\s*$/s.exec(stream.line()) ?? [];
    if (isEmpty) stream.expect("ENDCHILD");
    blocks.push({ ...(name !== undefined && { name }), data: isEmpty ? null : readChild() });
  }
  const hasAssembly = stream.accept("DATAASSEMBLY") && stream.count("the number of assemblies") > 0;
  const [assembly] = hasAssembly ? readTexts(stream, 1, "DATAASSEMBLY") : [];
  const tree = { kind, blocks, fieldData: stream.accept("FIELD") ? readField(stream) : [] };
  return assembly ? withAssembly(tree, Buffer.from(assembly), stream.source.file) : tree;
}

/** Each box is its first cell along the three axes, and then its last. */
function readBoxes(stream: LegacyStream, counts: readonly number[]): AmrBlock[][] {
  const total = counts.reduce((sum, count) => sum + count, 0);
  stream.expect("AMRBOXES");
  if (stream.count("the number of AMRBOXES") !== total || stream.count("the size of a box") !== 6)
    throw stream.problem(`The levels need ${total} AMRBOXES of 6 numbers each.`);
  const numbers = readNumbers(stream, "Int32", 6 * total, "AMRBOXES") as Int32Array;
  let next = 0;
  return counts.map((length, level) =>
    Array.from({ length }, () => {
      const start = 6 * next++;
      const box = [0, 3, 1, 4, 2, 5].map((at) => numbers[start + at]) as unknown as Extent;
      return { level, box, data: null };
    }),
  );
}

export function readAmr(stream: LegacyStream, readChild: () => DataObject): Amr {
  function vector(what: string): Vector3 {
    const numbers = stream.list(3, what);
    return perAxis((axis) => numbers[axis]);
  }
  stream.expect("GRID_DESCRIPTION");
  stream.word();
  stream.expect("ORIGIN");
  const origin = vector("ORIGIN");
  stream.expect("LEVELS");
  const length = stream.count("the number of LEVELS");
  if (length > MAX_LEVELS) throw stream.problem(`There are more than ${MAX_LEVELS} levels.`);
  const described = Array.from({ length }, () => ({
    count: stream.count("the number of blocks of a level"),
    spacing: vector("the spacing of a level"),
  }));
  const levels = readBoxes(
    stream,
    described.map(({ count }) => count),
  );
  while (stream.accept("CHILD")) {
    const [level, index] = [stream.count("the level of a CHILD"), stream.count("the index of a CHILD")];
    const block = levels[level]?.[index];
    if (!block) throw stream.problem(`Level ${level} has no block ${index}.`);
    const data = readChild();
    if (!isPatch(data)) throw stream.problem(`This block is ${data.kind} data.`, PATCH_KINDS);
    levels[level][index] = { ...block, data };
  }
  const overlap = { origin, spacings: described.map(({ spacing }) => spacing) };
  const fieldData = stream.accept("FIELD") ? readField(stream) : [];
  return withCoverMarked({ kind: "amr", blocks: levels.flat(), overlap, fieldData });
}

// Each rank gives only the blocks that it holds. Here they become one tree, which is the same on all ranks.
import { blankCovered, overlappingAmr } from "../../../data/amr.ts";
import type { DataArray } from "../../../data/array.ts";
import { mergeArrays } from "../../../data/attributes.ts";
import { multiBlock } from "../../../data/blocks.ts";
import type { Amr, Block, DataObject, Image, Leaf } from "../../../data/dataset.ts";
import { ownedExtent } from "../../../data/ghosts.ts";
import { heap } from "../../../data/memory.ts";
import { CatalyzeError, inContext } from "../../../diagnostics/problem.ts";
import { type BlockCall, type FieldPlace, type GridKind, isLeafKind } from "./calls.ts";

/** Says which block: "" is the input itself, and "2/5" block 5 of its block 2. In AMR, "1:5" has level 1. */
export type Path = string;

/** What other ranks need to know of a block. */
export interface Outline extends Omit<BlockCall, "call"> {
  readonly parent: Path;
  readonly path: Path;
  readonly kind: GridKind;
  readonly rank: number;
  /** An image without its arrays and its ghost layers. */
  readonly frame?: Image;
}

export type Fields = ReadonlyMap<Path, ReadonlyMap<FieldPlace, ReadonlyMap<string, DataArray>>>;
/** A grid that is kept, as a function that puts a step's fields on it. */
export type Assembly = (fields: Fields) => DataObject;

export function pathOf(parent: Path, { level, number }: BlockCall): Path {
  return `${parent && `${parent}/`}${level > 0 ? `${level}:` : ""}${number}`;
}

export function inBlock<T>(path: Path, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw inContext(error, path && `Block ${path}: `);
  }
}

export function frameOf(leaf: Leaf | undefined): Image | undefined {
  if (leaf?.kind !== "image") return undefined;
  return { ...leaf, extent: ownedExtent(leaf, heap), wholeExtent: undefined, pointData: [], cellData: [] };
}

function refuse(path: Path, reason: string, remedy: string): never {
  throw new CatalyzeError(`${path ? `Block ${path}` : "The grid"} ${reason}.`, { remedy });
}

function withFields<D extends DataObject>(data: D, path: Path, fields: Fields): D {
  const result: Partial<Record<FieldPlace, readonly DataArray[]>> = { ...data };
  for (const [place, arrays] of fields.get(path) ?? []) {
    const own =
      result[place] ?? refuse(path, `is a ${data.kind}, which has no ${place}`, "Check the association.");
    result[place] = mergeArrays(own, [...arrays.values()]);
  }
  return result as D;
}

/** Several ranks may open a composite block, but a dataset is held by one. */
function groupByParent(outlines: readonly Outline[]): Map<Path, Outline[]> {
  const byPath = new Map<Path, Outline>();
  for (const outline of outlines) {
    const known = byPath.get(outline.path);
    if (known && (isLeafKind(known.kind) || known.kind !== outline.kind)) {
      const remedy = "Number the blocks over all ranks, and give each on one rank.";
      refuse(outline.path, `is given by ranks ${known.rank} and ${outline.rank}`, remedy);
    }
    if (!known?.name) byPath.set(outline.path, outline);
  }
  const groups = new Map<Path, Outline[]>();
  for (const outline of [...byPath.values()].sort((a, b) => a.level - b.level || a.number - b.number)) {
    if (!groups.get(outline.parent)?.push(outline)) groups.set(outline.parent, [outline]);
  }
  return groups;
}

/** AMR with no data, whose blocks are in the order of `children`. */
function emptyAmr(overlaps: boolean, children: readonly Outline[]): Amr {
  const levels = Array.from({ length: (children.at(-1)?.level ?? -1) + 1 }, (): { remote: Image }[] => []);
  for (const { path, level, frame } of children) {
    levels[level].push({ remote: frame ?? refuse(path, "is not an image", "AMR is made of images.") });
  }
  if (overlaps) return overlappingAmr(levels);
  return { kind: "amr", blocks: children.map(({ level }) => ({ level, data: null })), fieldData: [] };
}

/** `leaves` are this rank's, and `outlines` are the blocks of all ranks. */
export function assemble(
  root: GridKind,
  leaves: ReadonlyMap<Path, Leaf>,
  outlines: readonly Outline[],
): Assembly {
  const groups = groupByParent(outlines);

  function planAmr(path: Path, overlaps: boolean, children: readonly Outline[]): Assembly {
    const amr = inBlock(path, () => emptyAmr(overlaps, children));
    return (fields) => {
      const blocks = children.map((child, at) => {
        const leaf = leaves.get(child.path) as Image | undefined;
        return { ...amr.blocks[at], data: leaf ? withFields(leaf, child.path, fields) : null };
      });
      return withFields(blankCovered({ ...amr, blocks }), path, fields);
    };
  }

  function planTree(path: Path, kind: "multiblock" | "multipiece", children: readonly Outline[]): Assembly {
    const plans = children.map((child) => {
      if (child.level > 0)
        refuse(child.path, "has a level, but is not part of AMR", "Use catalyze_begin_block.");
      return plan(child.path, child.kind);
    });
    return (fields) => {
      const blocks = new Array<Block>((children.at(-1)?.number ?? -1) + 1).fill({ data: null });
      for (const [at, { number, name }] of children.entries()) {
        blocks[number] = { ...(name && { name }), data: plans[at]?.(fields) ?? null };
      }
      return withFields({ ...multiBlock([]), kind, blocks }, path, fields);
    };
  }

  function plan(path: Path, kind: GridKind): Assembly | undefined {
    const children = groups.get(path) ?? [];
    if (kind === "multiblock" || kind === "multipiece") return planTree(path, kind, children);
    if (!isLeafKind(kind)) return planAmr(path, kind === "overlappingAmr", children);
    const leaf = leaves.get(path);
    return leaf && ((fields) => withFields(leaf, path, fields));
  }

  const whole = plan("", root) as Assembly;
  const composites = new Set(outlines.filter(({ kind }) => !isLeafKind(kind)).map(({ path }) => path));
  return (fields) => {
    for (const path of fields.keys()) {
      if (path === "" || leaves.has(path) || composites.has(path)) continue;
      refuse(
        path,
        "has fields, but no grid on this rank",
        "Open the same blocks for the fields as for the grid.",
      );
    }
    return whole(fields);
  };
}

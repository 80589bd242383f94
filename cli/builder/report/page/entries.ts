import { byPath } from "../../disk/by-path.ts";
import type { DroppedFile, KeptFile } from "../../targets/measurement.ts";
import type { Change } from "../report.ts";

/** A file, or a folder with the sums of what it holds. */
export interface Entry {
  /** A folder's ends in a slash, and the root's is empty. */
  readonly path: string;
  /** Largest first. A file has none. */
  children?: Entry[];
  parent?: Entry;
  bytes: number;
  keptBytes: number;
  files: number;
  keptFiles: number;
  /** Since the baseline. */
  growth: number;
  change?: Change;
}

/** A file's own size, where its `bytes` may be those of its change. */
export function sizeOf({ bytes, change }: Entry): number {
  return change?.after ?? change?.before ?? bytes;
}

export function largestFirst(a: Entry, b: Entry): number {
  return b.bytes - a.bytes || byPath(a, b);
}

/** The path of an entry from a folder above it. */
export function nameIn(folder: Entry | undefined, entry: Entry): string {
  return entry.path.slice(folder?.path.length);
}

/** The root, the folders on the way down, and the entry itself. */
export function lineage(entry: Entry): Entry[] {
  return [...(entry.parent ? lineage(entry.parent) : []), entry];
}

export function filesIn(entry: Entry): Entry[] {
  return entry.children?.flatMap(filesIn) ?? [entry];
}

/** A folder that holds only a folder gives way to it, as `a/b/c/`. */
function tidy(entry: Entry, parent?: Entry): Entry {
  const [only, second] = entry.children ?? [];
  if (parent && only?.children && !second) return tidy(only, parent);
  entry.parent = parent;
  entry.children = entry.children?.map((child) => tidy(child, entry)).sort(largestFirst);
  return entry;
}

export function gather(
  files: readonly (KeptFile | DroppedFile)[],
  changes: ReadonlyMap<string, Change> = new Map(),
): Entry {
  const empty = { bytes: 0, keptBytes: 0, files: 0, keptFiles: 0, growth: 0 };
  const root: Entry = { path: "", children: [], ...empty };
  const entries = new Map<string, Entry>();
  for (const file of files) {
    const way = [root];
    for (const part of file.path.split(/(?<=\/)/)) {
      const parent = way[way.length - 1];
      const path = parent.path + part;
      const entry = entries.get(path) ?? { path, children: part.endsWith("/") ? [] : undefined, ...empty };
      if (!entries.has(path)) parent.children?.push(entry);
      entries.set(path, entry);
      way.push(entry);
    }
    const kept = Number("because" in file);
    const change = changes.get(file.path);
    way[way.length - 1].change = change;
    for (const entry of way) {
      entry.growth += change?.growth ?? 0;
      entry.bytes += file.bytes;
      entry.keptBytes += kept * file.bytes;
      entry.files += 1;
      entry.keptFiles += kept;
    }
  }
  return tidy(root);
}

/** The entry at `path`, or else the deepest folder on the way to it. */
export function entryAt(folder: Entry, path: string): Entry {
  const next = folder.children?.find((child) =>
    child.children ? path.startsWith(child.path) : path === child.path,
  );
  return next ? entryAt(next, path) : folder;
}

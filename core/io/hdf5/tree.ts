// Lays out the groups and datasets of one revision.
import type { Draft } from "./draft.ts";
import type { GrowingDataset } from "./growing-dataset.ts";
import { type Attributes, addGroup, type Link } from "./objects.ts";

/** A dataset, a soft link, or else a group. */
export interface Entry {
  /** Its place among the file's datasets. */
  readonly dataset?: number;
  readonly link?: string;
  readonly attributes?: Attributes;
  /** The name of one more attribute of a group, which holds the number of revisions. */
  readonly counter?: string;
}

/** By absolute path, in the order of their groups' links. The groups on the way to an entry need none of their own. */
export type Entries = Record<string, Entry>;

type Folder = Map<string, Folder>;

/** Returns the address of the root group. */
export function addTree(
  draft: Draft,
  entries: Entries,
  datasets: readonly GrowingDataset[],
  revisions: number,
): number {
  const root: Folder = new Map();
  for (const path of Object.keys(entries)) {
    let folder = root;
    for (const name of path.split("/").slice(1)) {
      if (!folder.has(name)) folder.set(name, new Map());
      folder = folder.get(name) as Folder;
    }
  }
  function add(path: string, folder: Folder): number {
    const { dataset, counter, attributes = {} } = entries[path] ?? {};
    if (dataset !== undefined) return datasets[dataset].addTo(draft, attributes, revisions);
    const links = Array.from(
      folder,
      ([name, child]): Link => [name, entries[`${path}/${name}`]?.link ?? add(`${path}/${name}`, child)],
    );
    return addGroup(draft, links, counter ? { ...attributes, [counter]: revisions } : attributes);
  }
  return add("", root);
}

import { join } from "node:path";
import { accentedAsOnDisk, spelledAsOnDisk } from "../../host/typed-path.ts";
import type { Edition, Located, Module } from "./edition.ts";

export { spelledAsOnDisk };

/** An edition whose paths in the tree are spelled as they are there, so that they compare equal to the tree's. */
export function spelledFor(tree: string, edition: Edition): Edition {
  const spelled = <Item extends Located>(item: Item, folder = tree): Item => ({
    ...item,
    path: spelledAsOnDisk(folder, item.path),
  });
  const all = <Item extends Located>(items: readonly Item[]) => items.map((item) => spelled(item));

  function module(written: Module): Module {
    const own = spelled(written);
    const include = own.include?.map((item) => ("path" in item ? spelled(item, join(tree, own.path)) : item));
    // A file in another letter case is a new file, which an edition may add.
    const replace = own.replace.map((item) => ({ ...item, path: accentedAsOnDisk(tree, item.path) }));
    return { ...own, include, replace };
  }

  return {
    ...edition,
    include: edition.include.map((request) => ({ ...request, notFrom: all(request.notFrom) })),
    paths: edition.paths.map(module),
    modules: edition.modules.map(module),
    assets: all(edition.assets),
    entry: edition.entry && spelled(edition.entry),
    proxies: all(edition.proxies),
  };
}

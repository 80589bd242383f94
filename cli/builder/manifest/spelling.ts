// An accent is one character or two, by the system that saved the name. Both look alike, and mean the same path.
import { existsSync, readdirSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import type { Edition, Located, Module } from "./edition.ts";

/** A path in `folder`, with its accents in the form that the disk has, as far as it exists. */
export function spelledAsOnDisk(folder: string, path: string): string {
  if (path.normalize("NFC") === path.normalize("NFD")) return path;
  return path.split("/").reduce((parent, name) => {
    const above = join(folder, parent);
    const names = existsSync(above) && statSync(above).isDirectory() ? readdirSync(above) : [];
    const found = names.includes(name) ? name : names.find((other) => other.normalize() === name.normalize());
    return posix.join(parent, found ?? name);
  }, ".");
}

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
    return { ...own, include, replace: all(own.replace) };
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

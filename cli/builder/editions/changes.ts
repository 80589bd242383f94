// What editions do to a JavaScript tree before anything is selected from it: `replace`, `patch` and `patches`.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CatalyzeError, quote } from "../../../core/diagnostics/problem.ts";
import { decodeText } from "../../../core/text/decode.ts";
import { spelledAsOnDisk } from "../../host/typed-path.ts";
import { byPath } from "../disk/by-path.ts";
import { findFile, patchFiles } from "../manifest/contents.ts";
import type { Edition, Located, Module } from "../manifest/edition.ts";
import { locate, pathInside } from "../manifest/paths.ts";
import { applyPatch } from "../patch/apply.ts";
import type { Patch } from "../patch/format.ts";
import { type Change, Files } from "../tree/files.ts";
import { isCode, resolveRelative, specifiersIn } from "../tree/relative.ts";
import { isFile, type Root } from "../tree/root.ts";

/** In one order however the manifest lists them. */
export function modulesOf({ paths, modules }: Edition): Module[] {
  return [...paths.toSorted(byPath), ...modules.toSorted(byPath)];
}

export function changedFiles(root: Root, editions: readonly Edition[]): Files {
  const changes = new Map<string, Change>();
  const files = new Files(root, changes);

  function supply(edition: Edition, located: Located): void {
    const { path, place } = located;
    pathInside(root.folder, located);
    const source = findFile(edition.folder, located);
    const bytes = readFileSync(source);
    const content = isCode(path) ? Buffer.from(decodeText(bytes, source)) : bytes;
    changes.set(path, { content, source, by: { edition: edition.name, verb: "supplied", place } });
  }

  /** A supplied file may import files of its edition that the manifest does not list. */
  function supplyHelpers(edition: Edition, { path, place }: Located): void {
    for (const specifier of isCode(path) ? specifiersIn(files.content(path).toString()) : []) {
      if (files.resolve(path, specifier)) continue;
      const helper = resolveRelative(path, specifier, (file) =>
        isFile(join(edition.folder, spelledAsOnDisk(edition.folder, file))),
      );
      if (!helper) continue;
      supply(edition, locate(helper, place));
      supplyHelpers(edition, { path: helper, place });
    }
  }

  function patch(edition: Edition, diff: Patch): void {
    const place = diff.placeOf(0);
    const read = (written: string) => {
      const path = spelledAsOnDisk(root.folder, written);
      pathInside(root.folder, locate(path, place));
      return changes.has(path) || files.isOnDisk(path) ? files.content(path).toString() : undefined;
    };
    for (const [written, text] of applyPatch(diff, read)) {
      const path = spelledAsOnDisk(root.folder, written);
      if (text === undefined) {
        throw new CatalyzeError(`This patch deletes ${quote(path)}.`, {
          place,
          remedy: 'Use "exclude" instead.',
        });
      }
      const by = { edition: edition.name, verb: "patched", place } as const;
      changes.set(path, { by, ...changes.get(path), content: Buffer.from(text) });
    }
  }

  for (const edition of editions) {
    const modules = modulesOf(edition);
    const replaced = modules.flatMap(({ replace }) => replace);
    for (const located of replaced) supply(edition, located);
    for (const located of replaced) supplyHelpers(edition, located);
    for (const module of modules) {
      const inline = module.patch;
      if (inline) patch(edition, { text: inline.text, placeOf: () => inline.place });
      for (const diff of patchFiles(module, edition, editions)) patch(edition, diff);
    }
  }
  return files;
}

import { isUtf8 } from "node:buffer";
import { basename, posix, resolve } from "node:path";
import { CatalyzeError, quote } from "../../../../core/diagnostics/problem.ts";
import { byPath } from "../../disk/by-path.ts";
import { excluder, find, findFile, patchFiles, walk } from "../../manifest/contents.ts";
import type { Edition, Located, Module, Named } from "../../manifest/edition.ts";
import { spelledAsOnDisk } from "../../manifest/spelling.ts";
import { applyPatch } from "../../patch/apply.ts";
import type { Patch } from "../../patch/format.ts";
import { Draft } from "./draft.ts";
import { sourceList } from "./generated.ts";

export interface CmakeBuild {
  readonly tree: string;
  readonly editions: readonly Edition[];
  /** Whether each edition's Testing folder is copied too. */
  readonly tests: boolean;
  warn(problem: CatalyzeError): void;
}

function filesOf(module: Module, item: Located | Named): Located[] {
  const names = "path" in item ? [item.path] : [`${item.name}.h`, `${item.name}.cxx`];
  return names.map((name) => ({ path: posix.join(module.path, name), place: item.place }));
}

/** A folder that an earlier edition has begun is never taken whole: that would undo its `exclude` and `replace`. */
function copyModules(draft: Draft, edition: Edition, modules: readonly Module[], build: CmakeBuild): void {
  const begun = new Set(draft.files.size > 0 ? draft.folders : []);
  for (const module of modules) {
    const label = `${quote(module.name ?? module.path)} by ${edition.name}`;
    if (module.include && find(build.tree, module).isFolder) draft.addFolder(module.path, module.place);
    const parts = module.include?.flatMap((item) => filesOf(module, item)) ?? [module];
    const changesOnly = module.replace.length + module.patches.length > 0 || module.patch;
    for (const part of parts) {
      if (part === module && changesOnly && begun.has(part.path)) continue;
      const found = walk(build.tree, part, part === module ? excluder(module) : undefined);
      if (!begun.has(part.path)) {
        draft.addCopies(found, `${part === module ? "taken with" : "listed in"} ${label}`, part.place);
      } else if (found.some(({ path, isFolder }) => !isFolder && !draft.files.has(path))) {
        const reason = `Nothing is taken from ${quote(part.path)}, since an earlier edition has a part of it.`;
        build.warn(
          new CatalyzeError(reason, { place: part.place, remedy: 'List its files under "include".' }),
        );
      }
    }
  }
}

/** Old C++ sources are often Latin-1, which carries any bytes there and back. */
function decode(bytes: Buffer | undefined): string | undefined {
  return bytes?.toString(isUtf8(bytes) ? "utf8" : "latin1");
}

/** A file keeps its encoding, unless a patch adds a character that it cannot hold. */
function encodeLike(original: Buffer | undefined, text: string): Buffer {
  const staysLatin1 = original && !isUtf8(original) && !/[\u0100-\uffff]/.test(text);
  return Buffer.from(text, staysLatin1 ? "latin1" : "utf8");
}

function patchDraft(draft: Draft, patch: Patch, pathOf: (name: string) => string, edition: Edition): void {
  const changed = applyPatch(patch, (name) => decode(draft.read(pathOf(name))));
  for (const [name, text] of changed) {
    const path = pathOf(name);
    const before = draft.files.get(path);
    const note = `patched by ${edition.name}`;
    const because = before?.because.endsWith(note) ? before.because : `${before?.because ?? "new"}, ${note}`;
    if (text === undefined) draft.files.delete(path);
    else draft.addFile(path, { ...before, because, content: encodeLike(draft.read(path), text) });
  }
}

function patchModule(draft: Draft, edition: Edition, module: Module, build: CmakeBuild): void {
  const from = (base: string) => (name: string) => spelledAsOnDisk(build.tree, base + name);
  if (module.patch) {
    const { text, place } = module.patch;
    // VTK is a submodule, so the diffs that git makes there count their paths from it.
    patchDraft(
      draft,
      { text, placeOf: () => place },
      from(module.path.startsWith("VTK/") ? "VTK/" : ""),
      edition,
    );
  }
  for (const patch of patchFiles(module, edition, build.editions))
    patchDraft(draft, patch, from(""), edition);
}

function listClasses(draft: Draft, edition: Edition, modules: readonly Module[]): void {
  const lists = new Map<string, string[]>();
  for (const { path, include = [] } of modules) {
    const classes = include.flatMap((item) => ("name" in item ? item.name : []));
    if (classes.length > 0) lists.set(path, [...(lists.get(path) ?? []), ...classes]);
  }
  for (const [folder, classes] of lists) {
    draft.addFile(posix.join(folder, `${basename(resolve(edition.folder))}.catalyst.cmake`), {
      because: `generated from the classes of ${edition.name}`,
      content: Buffer.from(sourceList(classes)),
    });
  }
}

/** Within an edition every copy comes before any change, so that the order of its modules does not matter. */
export function selectFiles(build: CmakeBuild): Draft {
  const draft = new Draft();
  for (const edition of build.editions) {
    const modules = [...edition.paths, ...edition.modules];
    copyModules(draft, edition, modules.toSorted(byPath), build);
    for (const located of modules.flatMap(({ replace }) => replace)) {
      const file = { because: `supplied by ${edition.name}`, source: findFile(edition.folder, located) };
      draft.addFile(located.path, file, located.place);
    }
    for (const module of modules) patchModule(draft, edition, module, build);
    listClasses(draft, edition, modules);
  }
  return draft;
}

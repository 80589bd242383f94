import { Bindings } from "./bindings.ts";
import { commonJsExports } from "./commonjs-exports.ts";
import { ts } from "./compiler.ts";
import { layoutOf } from "./layout.ts";
import { changedAtLoad } from "./load-effects.ts";
import { moduleExports } from "./module-exports.ts";
import { type Entry, isReference, type Outline, type Value } from "./outline.ts";
import { findReads, OWN_EXPORTS } from "./reads.ts";
import { nodeAt, parse } from "./syntax.ts";

function entriesIn(value: Value): Entry[] {
  return value.kind === "gathering"
    ? value.entries.flatMap((entry) => [entry, ...entriesIn(entry.value)])
    : [];
}

export interface Parsed extends Outline {
  readonly source: ts.SourceFile;
}

/** Parses a JavaScript or TypeScript file, an ES module or CommonJS. */
export function analyze(file: string, text: string): Parsed {
  const source = parse(file, text);
  return { ...outlineOf(source), source };
}

/** The exports of a module's own code count as entries too if it `isOpened`. */
export function outlineOf(source: ts.SourceFile, isOpened = false): Outline {
  const isCommonJs = !ts.isExternalModule(source) && /\bexports\b/.test(source.text);
  const bindings = new Bindings(source);
  const exports = isCommonJs ? commonJsExports(source, bindings) : moduleExports(source, bindings, isOpened);
  const { locals, claimed } = bindings;
  const entries = [
    ...entriesIn(exports),
    ...[...locals.values()].flatMap((local) => [local, ...entriesIn(local.value)]),
  ];
  const removable = entries.filter(({ site }) => site);
  const nodes = new Set(removable.flatMap(({ site }) => (site ? nodeAt(site) : [])));
  for (const node of nodes) claimed.add(ts.isBindingElement(node) ? node.parent.parent : node);

  // What stays in the file must find its imports, even if it never runs.
  const linked = bindings.addRemainingImports();
  if (isReference(exports)) linked.push({ value: exports, use: "itself" });
  if (isCommonJs) locals.set(OWN_EXPORTS, { value: exports });
  const { reads, computedImports } = findReads(source, locals, claimed);
  return {
    isCommonJs,
    exports,
    locals,
    removable,
    reads: [...linked, ...reads],
    computedImports,
    changed: changedAtLoad(source, bindings),
    layout: layoutOf(source, nodes),
  };
}

import { Bindings } from "./bindings.ts";
import { commonJsExports } from "./commonjs-exports.ts";
import { ts } from "./compiler.ts";
import { moduleExports } from "./module-exports.ts";
import { type Entry, isReference, type Outline, type Value } from "./outline.ts";
import { findReads, OWN_EXPORTS } from "./reads.ts";
import { parse } from "./syntax.ts";

function entriesIn(value: Value): Entry[] {
  return value.kind === "gathering"
    ? value.entries.flatMap((entry) => [entry, ...entriesIn(entry.value)])
    : [];
}

/** Parses a JavaScript or TypeScript file, an ES module or CommonJS. */
export function analyze(file: string, text: string, isOpened = false): Outline {
  const source = parse(file, text);
  const isCommonJs = !ts.isExternalModule(source) && /\bexports\b/.test(text);
  const bindings = new Bindings(source);
  const exports = isCommonJs ? commonJsExports(source, bindings) : moduleExports(source, bindings, isOpened);
  const { locals, claimed } = bindings;
  const entries = [
    ...entriesIn(exports),
    ...[...locals.values()].flatMap((local) => [local, ...entriesIn(local.value)]),
  ];
  const removable = entries.filter(({ node }) => node);
  for (const { node } of removable)
    if (node) claimed.add(ts.isBindingElement(node) ? node.parent.parent : node);

  // What stays in the file must find its imports, even if it never runs.
  const linked = bindings.addRemainingImports();
  if (isReference(exports)) linked.push({ value: exports, use: "itself" });
  if (isCommonJs) locals.set(OWN_EXPORTS, { value: exports });
  const { reads, computedImports } = findReads(source, locals, claimed);
  return { source, isCommonJs, exports, locals, removable, reads: [...linked, ...reads], computedImports };
}

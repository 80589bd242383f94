// Takes the entries that nothing needs out of index files.
import type { Selection } from "../select/selection.ts";
import { addTo } from "../tree/grouping.ts";
import type { Entry, Link, Site, Variables } from "../tree/outline.ts";
import { isTypeScript, specifierBetween } from "../tree/relative.ts";
import type { SourceTree } from "../tree/source-tree.ts";
import { applyEdits, type Edit, insertion, removal, replacement } from "./edits.ts";

/** What becomes of a piece of syntax. An import or an export can stay for its types alone. */
type Fate = "runs" | "types" | "dropped";
type FateOf = (site: Site) => Fate;

/** A name as it is written in an export list. */
export function exportName(name: string): string {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name) ? name : JSON.stringify(name);
}

function list(items: readonly string[]): string {
  const line = `{ ${items.join(", ")} }`;
  return line.length <= 80 ? line : `{\n${items.map((item) => `  ${item},\n`).join("")}}`;
}

/** The statements that take the place of an import or export, or nothing if it stays as it is. */
function relink(
  link: Link,
  fateOf: FateOf,
  names: ReadonlyMap<string, boolean> | undefined,
  hasTypes: boolean,
) {
  const written = link.parts.map((part) => {
    const fate = fateOf(part.site);
    return { ...part, fate: fate !== "dropped" && part.isType ? "types" : fate };
  });
  if (!names && written.every(({ isType, fate }) => fate === (isType ? "types" : "runs"))) return undefined;
  const parts = names
    ? [...names.keys()]
        .sort()
        .map((name) => ({ text: exportName(name), isListed: true, fate: names.get(name) ? "runs" : "types" }))
    : written;
  const fates = hasTypes ? ["runs", "types"] : ["runs"];
  const lines = fates.flatMap((fate) => {
    const own = parts.filter((part) => part.fate === fate);
    const listed = own.filter(({ isListed }) => isListed).map(({ text }) => text);
    const clauses = [
      ...own.filter(({ isListed }) => !isListed).map(({ text }) => text),
      ...(listed.length > 0 ? [list(listed)] : []),
    ];
    return clauses.map(
      (clause) => `${link.keyword}${fate === "types" ? " type" : ""} ${clause}${link.from};`,
    );
  });
  return { lines, runs: parts.some(({ fate }) => fate === "runs") };
}

/** Removes the variables of a statement that nothing needs. A destructuring stays while any of its names does. */
function variableEdits({ declarations, extent }: Variables, fateOf: FateOf): Edit[] {
  const dropped = declarations.map(({ names }) => names.every((site) => fateOf(site) !== "runs"));
  const lastKept = dropped.lastIndexOf(false);
  if (lastKept < 0) return [removal(extent)];
  return declarations.flatMap(({ site }, index) => {
    if (!dropped[index]) return [];
    const [start, end] =
      index < lastKept
        ? [site.start, declarations[index + 1].site.start]
        : [declarations[index - 1].site.end, site.end];
    return removal({ start, end });
  });
}

function rewrite(tree: SourceTree, file: string, selection: Selection): string {
  const { layout, removable, isCommonJs } = tree.outline(file);
  const before = tree.files.text(file);
  const entriesAt = new Map<Site, Entry[]>();
  for (const entry of removable) if (entry.site) addTo(entriesAt, entry.site, entry);
  const fateOf: FateOf = (site) => {
    const states = entriesAt.get(site)?.map((entry) => selection.entries.get(entry)) ?? [true];
    return states.includes(true) ? "runs" : states.includes(false) ? "types" : "dropped";
  };
  const load = (other: string) => {
    const specifier = JSON.stringify(specifierBetween(file, other));
    return isCommonJs ? `require(${specifier});` : `import ${specifier};`;
  };
  const hoists = new Map(selection.hoists.get(file));

  const edits = layout.variables.flatMap((variables) => variableEdits(variables, fateOf));
  for (const link of layout.links) {
    const [spread] = entriesAt.get(link.site) ?? [];
    const relinked = relink(link, fateOf, selection.spreadNames.get(spread), isTypeScript(file));
    const hoisted = relinked && !relinked.runs ? (hoists.get(link.specifier) ?? []) : [];
    if (relinked ?? !link.parts.every(({ isType }) => isType)) hoists.delete(link.specifier);
    if (!relinked) continue;
    const lines = [...hoisted.map(load), ...relinked.lines];
    edits.push(lines.length > 0 ? replacement(link.site, lines.join("\n")) : removal(link.extent));
  }
  for (const { site, extent, isKeyword } of layout.others) {
    // Without its keyword a declaration stays for the code around it, and the bundler drops it if there is none.
    if (isKeyword ? fateOf(site) === "dropped" : fateOf(site) !== "runs") edits.push(removal(extent));
  }
  const last = file === tree.entry ? selection.unreached.map((other) => `\n${load(other)}`) : [];
  const text = applyEdits(before, [...edits, insertion(before.length, last.join(""))]);
  if (text === before) return text;
  const tidy = text.replace(/^\/\/# sourceMappingURL=.*/m, "").trim();
  const isModule = isCommonJs || /^\s*(import|export)\b/m.test(tidy);
  return `${[tidy, isModule ? "" : "export {};"].filter(Boolean).join("\n")}\n`;
}

/** The new text of each kept index that loses something. */
export function rewriteIndexes(tree: SourceTree, selection: Selection): Map<string, string> {
  const indexes = [...selection.files.keys()].filter((file) => !tree.isPlain(file));
  const texts = indexes.map((file) => [file, rewrite(tree, file, selection)] as const);
  return new Map(texts.filter(([file, text]) => text !== tree.files.text(file)));
}

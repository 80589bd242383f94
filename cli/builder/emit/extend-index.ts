// Adds to indexes: the files that editions bring, and the export that a tree for `<script>` tags lacks.
import { posix } from "node:path";
import { contains } from "../disk/paths.ts";
import { allOffers } from "../select/choices.ts";
import type { Roles } from "../select/roles.ts";
import { ts } from "../tree/compiler.ts";
import type { Edge } from "../tree/graph.ts";
import { fileOfOrigin, gathersImports, Names, type Offer } from "../tree/names.ts";
import { type Gathering, LOOKUP_MARKER } from "../tree/outline.ts";
import { isCode, specifierBetween } from "../tree/relative.ts";
import type { SourceTree } from "../tree/source-tree.ts";
import { memberAssignment, publishesGlobal, siteOf } from "../tree/syntax.ts";
import { applyEdits, type Edit, insertion, replacement } from "./edits.ts";

/** An entry that ends in `window.library = library` and exports nothing gets that as its default export. */
export function exportGlobal(tree: SourceTree): SourceTree {
  const { exports, isCommonJs } = tree.outline(tree.entry);
  if (isCommonJs || exports.kind !== "gathering" || exports.entries.length > 0) return tree;
  const source = tree.source(tree.entry);
  const published = source.statements
    .filter(ts.isExpressionStatement)
    .findLast(({ expression }) => publishesGlobal(expression))?.expression;
  const { receiver, key, value } = (published && memberAssignment(published)) ?? {};
  if (!published || !value || !ts.isIdentifier(value)) return tree;
  // Node has no `window`. The statement is otherwise the same, so it is still not taken for a use of every member.
  const edits = [
    insertion(published.getStart(), `if (typeof ${receiver} !== "undefined") `),
    replacement(
      siteOf(published.parent),
      `${published.getText()};\nelse globalThis[${JSON.stringify(key)}] = ${value.text};\nexport default ${value.text};`,
    ),
  ];
  return tree.changed(new Map([[tree.entry, applyEdits(source.text, edits)]]));
}

/** The index that a marked lookup reads. What it lacks cannot be found by name at run time. */
function lookedUpIndex(names: Names): string | undefined {
  const { tree } = names;
  for (const file of [...tree.graph.keys()].sort()) {
    if (!tree.files.holds(file) || !isCode(file) || !tree.files.text(file).includes(LOOKUP_MARKER)) continue;
    const read = tree.outline(file).reads.find(({ isMarked }) => isMarked);
    if (read) return fileOfOrigin(names.follow([file], read.value, []));
  }
  return undefined;
}

/** The last index that all the names of a folder pass through. A new folder joins the one around it. */
function indexOf(
  names: Names,
  offers: readonly Offer[],
  folder: string,
): { file: string; neighbour?: Offer } {
  const near = offers.filter((offer) => offer.via.length > 1 && contains(folder, fileOfOrigin(offer)));
  const [neighbour] = near;
  if (folder === ".") return { file: lookedUpIndex(names) ?? names.tree.entry, neighbour };
  if (!neighbour) return indexOf(names, offers, posix.dirname(folder));
  const shared = neighbour.via.slice(0, -1).findLast((file) => near.every(({ via }) => via.includes(file)));
  return { file: shared ?? names.tree.entry, neighbour };
}

/** The gathering of an index that the neighbour's name lies in, or passes through. */
function gatheringOf(names: Names, file: string, neighbour: Offer | undefined): Gathering | undefined {
  let offer: Offer | undefined = names.root();
  let found = names.follow([file], names.tree.outline(file).exports, []).value;
  for (const name of neighbour?.path.slice(0, -1) ?? []) {
    offer = offer && names.below(offer, name);
    if (offer && fileOfOrigin(offer) === file && gathersImports(offer.value)) found = offer.value;
  }
  return found?.kind === "gathering" ? found : undefined;
}

function identifierOf(file: string): string {
  const stem = posix.basename(file.replace(/(\/index)?\.\w+$/, ""));
  return stem.replace(/[^\w$]+(.?)/g, (_, letter: string) => letter.toUpperCase()).replace(/^(?=\d|$)/, "_");
}

/** A file that has only a default export is offered under the name of the file. */
function appendTo(names: Names, index: string, gathering: Gathering | undefined, file: string): Edit[] {
  const { isCommonJs } = names.tree.outline(index);
  const text = names.tree.files.text(index);
  const added = names.tree.outline(file);
  const exported =
    added.exports.kind === "gathering" ? [...names.members(file, added.exports).byName.keys()] : ["default"];
  if (exported.length === 0) return [];
  const specifier = JSON.stringify(specifierBetween(index, file));
  const stem = identifierOf(file);
  const isObject = gathering?.literal ?? gathering?.receiver;
  const usesDefault = exported.includes("default") && (exported.length === 1 || !gathering?.isNamespace);
  const atEnd = (line: string) => insertion(text.length, `${text.endsWith("\n") ? "" : "\n"}${line}\n`);
  if (!isObject)
    return [
      atEnd(usesDefault ? `export { default as ${stem} } from ${specifier};` : `export * from ${specifier};`),
    ];

  const local = `${stem}Module`;
  const load = isCommonJs
    ? `const ${local} = require(${specifier});\n`
    : `import * as ${local} from ${specifier};\n`;
  const whole = isCommonJs && added.isCommonJs ? local : `${local}.default`;
  const members = usesDefault
    ? [[stem, whole]]
    : exported.filter((name) => name !== "default").map((name) => [name, `${local}.${name}`]);
  const first = names.tree
    .source(index)
    .statements.find((statement) => !/^["']use /.test(statement.getText()));
  const edits = members.map(([name, value]) =>
    gathering?.literal
      ? insertion(gathering.literal.start + 1, ` ${name}: ${value},`)
      : atEnd(`${gathering?.receiver}.${name} = ${value};`),
  );
  return [insertion(first?.getStart() ?? 0, load), ...edits];
}

/** Appends each file that an edition adds to the index of its module, unless that index has it already. */
export function offerAddedFiles(tree: SourceTree, roles: Roles): SourceTree {
  const { files } = tree;
  const isAdded = (file: string) =>
    isCode(file) && roles.get(file)?.kind === "offered" && roles.get(file)?.isNamed && !files.isOnDisk(file);
  const added = [...files.changes.keys()].filter(isAdded).sort();
  if (added.length === 0) return tree;
  const names = new Names(tree);
  const offers = allOffers(names);
  // An index that an edition adds stands for the added files that it gathers.
  const gathered = added.flatMap((file) =>
    names
      .leaves({ ...names.follow([file], tree.outline(file).exports, []), path: [] })
      .flatMap(({ via }) => via.slice(1)),
  );
  const offered = new Set([...offers.flatMap(({ via }) => via), ...gathered]);
  const edits = new Map<string, Edit[]>();
  const graph = new Map<string, Map<string, Edge>>();
  for (const file of added.filter((file) => !offered.has(file))) {
    const module = roles.get(file)?.module ?? ".";
    const folder = module !== file && contains(module, file) && module !== "." ? module : posix.dirname(file);
    const { file: index, neighbour } = indexOf(names, offers, folder);
    const more = appendTo(names, index, gatheringOf(names, index, neighbour), file);
    if (more.length === 0) continue;
    edits.set(index, [...(edits.get(index) ?? []), ...more]);
    const edge = { files: [file], isStatic: !tree.outline(index).isCommonJs };
    graph.set(
      index,
      new Map(graph.get(index) ?? tree.graph.get(index)).set(specifierBetween(index, file), edge),
    );
  }
  return tree.changed(
    new Map([...edits].map(([index, own]) => [index, applyEdits(files.text(index), own)])),
    graph,
  );
}

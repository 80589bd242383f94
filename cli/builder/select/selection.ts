import { CatalyzeError, formatProblem, quote } from "../../../core/diagnostics/problem.ts";
import type { Edition } from "../manifest/edition.ts";
import { isExportsObject } from "../tree/commonjs-exports.ts";
import { fileOfOrigin, type Names } from "../tree/names.ts";
import { type Entry, LOOKUP_MARKER } from "../tree/outline.ts";
import { isCode, isRelative } from "../tree/relative.ts";
import type { SourceTree } from "../tree/source-tree.ts";
import { descend } from "../tree/syntax.ts";
import { type Choice, choicesOf, nameOfOffer, type Reason } from "./choices.ts";
import { Closure, type Kept } from "./closure.ts";
import { lookupPolicy } from "./lookups.ts";
import { findHoists, type Hoists } from "./order.ts";
import { droppedPlugIns } from "./plug-ins.ts";
import type { Role, Roles } from "./roles.ts";

/** What stays of a tree. */
export interface Selection {
  readonly choices: readonly Choice[];
  readonly files: ReadonlyMap<string, Kept>;
  readonly entries: ReadonlyMap<Entry, boolean>;
  readonly spreadNames: ReadonlyMap<Entry, ReadonlyMap<string, boolean>>;
  readonly hoists: Hoists;
  /** Selected files that no `import` statement of the whole tree leads to. The entry imports them last. */
  readonly unreached: readonly string[];
}

export interface SelectionRequest {
  readonly names: Names;
  readonly editions: readonly Edition[];
  readonly roles: Roles;
  /** The files that the entry of the whole tree leads to. */
  readonly reachable: ReadonlySet<string>;
  warn(problem: CatalyzeError): void;
}

/** The lines that lead from a file back to the manifest line that asked for it. */
export function explain(file: string, reason: Reason, files: ReadonlyMap<string, Reason>): string[] {
  const lines: string[] = [];
  const shown = new Set<string>();
  for (let step: [string, Reason | undefined] = [file, reason]; step[1] && !shown.has(step[0]); ) {
    const [path, { because, via = "", place }] = step as [string, Reason];
    shown.add(path);
    lines.push(`${path} is ${because}${place ? ` at ${formatProblem("", { place }).trim()}` : ""}`);
    step = [via, files.get(via)];
  }
  return lines;
}

function neededButExcluded(
  file: string,
  kept: Kept,
  role: Role,
  files: ReadonlyMap<string, Kept>,
): CatalyzeError {
  return new CatalyzeError(`${quote(file)} is excluded, but it is needed.`, {
    place: role.place,
    remedy: [...explain(file, kept, files), "Remove this exclusion, or what needs the file."].join("\n"),
  });
}

/** An index that holds nothing but entries has no reason to stay without them. */
function isBareIndex(tree: SourceTree, file: string): boolean {
  if (tree.isPlain(file)) return false;
  const { removable, reads, exports } = tree.outline(file);
  const hasOwnExports =
    exports.kind === "gathering" && exports.entries.some(({ value }) => value.kind === "own");
  return removable.length > 0 && reads.length === 0 && !hasOwnExports;
}

/** A folder may hold code that the entry never loads. That runs only if running is all that it is for. */
function runsWhenSelected(
  tree: SourceTree,
  file: string,
  role: Role,
  reachable: ReadonlySet<string>,
): boolean {
  if (reachable.has(file)) return true;
  if (!isCode(file) || /\.d\.[cm]?ts$/.test(file)) return false;
  if (role.isNamed || tree.files.text(file).startsWith("#!")) return role.isNamed;
  const { exports, isCommonJs } = tree.outline(file);
  if (!isCommonJs) return exports.kind === "gathering" && exports.entries.length === 0;
  let isExporting = false;
  descend(tree.source(file), (node) => {
    isExporting ||= isExportsObject(node);
    return !isExporting;
  });
  return !isExporting;
}

function warnOfLooseImports(tree: SourceTree, file: string, warn: SelectionRequest["warn"]): void {
  const { reads, computedImports } = tree.needs(file);
  const remedy = `The bundle holds only what a fixed path leads to, or a template that starts with "./". A comment with "${LOOKUP_MARKER}" above this line says that this is intended.`;
  for (const site of computedImports) {
    warn(new CatalyzeError("This imports by a computed path.", { place: tree.placeOf(file, site), remedy }));
  }
  if (!tree.files.text(file).includes("createRequire")) return;
  for (const { value, site, use } of reads) {
    if (value.kind !== "import" || !site || use !== "itself" || value.path.length > 0) continue;
    if (!isRelative(value.specifier) || tree.graph.get(file)?.has(value.specifier)) continue;
    const remedy = 'Use `import`, or copy the file beside the bundle with "assets".';
    warn(
      new CatalyzeError(`${quote(value.specifier)} is loaded at run time, and is not in the bundle.`, {
        place: tree.placeOf(file, site),
        remedy,
      }),
    );
  }
}

export function select({ names, editions, roles, reachable, warn }: SelectionRequest): Selection {
  const { tree } = names;
  const choices = choicesOf(names, editions, roles);
  // A name that a later edition includes lifts an earlier exclusion of the files on its way.
  const lifted = new Set(
    choices.flatMap(({ offer, layer }) =>
      offer.via.filter((file) => (roles.get(file)?.layer ?? layer) < layer),
    ),
  );
  const closure: Closure = new Closure(names, {
    narrow: lookupPolicy(names, choices, roles, warn),
    keepsAll(index, name, file, site) {
      const reason = `What ${quote(name)} reads through \`this\` cannot be followed here, so all entries of ${index} stay.`;
      const remedy = `To keep only the selected entries, put a comment with "${LOOKUP_MARKER}" above this line.`;
      warn(new CatalyzeError(reason, { place: tree.placeOf(file, site), remedy }));
    },
    admit(file, kept) {
      const role = roles.get(file);
      if (role?.kind !== "excluded" || lifted.has(file)) return true;
      if (kept.runs) throw neededButExcluded(file, kept, role, closure.files);
      return false;
    },
  });

  const { entry } = tree;
  closure.keep(entry, { because: "the entry of the tree", runs: true });
  for (const { offer, because, place } of choices) {
    const origin = fileOfOrigin(offer);
    if (tree.files.holds(origin)) closure.keep(origin, { because, place, runs: !offer.isType });
    const reason = { because: `on the way to ${nameOfOffer(offer)}`, place };
    closure.need({
      file: entry,
      value: tree.outline(entry).exports,
      path: offer.path,
      use: "all",
      runs: true,
      reason,
    });
  }
  const offered = new Set(choices.map(({ offer }) => fileOfOrigin(offer)));
  const selected = new Set<string>();
  for (const file of [...roles.keys()].sort()) {
    const role = roles.get(file);
    if (!role || role.kind === "excluded" || offered.has(file) || isBareIndex(tree, file)) continue;
    const runs = runsWhenSelected(tree, file, role, reachable);
    const because = `${role.isNamed ? "listed in" : "taken with"} ${quote(role.module)} by ${role.edition}`;
    closure.keep(file, { because, place: role.place, runs });
    if (runs && isCode(file)) selected.add(file);
  }
  closure.complete();

  const { files, entries, spreadNames } = closure;
  const running = new Set([...files.keys()].filter((file) => files.get(file)?.runs));
  for (const file of running) if (isCode(file)) warnOfLooseImports(tree, file, warn);
  const undecided = [...reachable].filter((file) => !roles.has(file));
  const plugIns = droppedPlugIns(names, running, closure.dependencies, undecided);
  if (plugIns) warn(plugIns);
  const { hoists, reached } = findHoists(tree, running, selected);
  const unreached = [...selected].filter(
    (file) => !reached.has(file) && (!reachable.has(file) || tree.mayHaveEffects(file)),
  );
  return { choices, files, entries, spreadNames, hoists, unreached };
}

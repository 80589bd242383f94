// Works out which files and which entries of indexes are needed, starting from what was asked for.
import { addTo, remembered } from "../tree/grouping.ts";
import { fileOfOrigin, gathersImports, type Names, withoutDefault } from "../tree/names.ts";
import type { Entry, Gathering, Imported, Own, Read, Site, Use, Value } from "../tree/outline.ts";
import type { SourceTree } from "../tree/source-tree.ts";
import type { Reason } from "./choices.ts";
import { SiblingFinder } from "./siblings.ts";

/** Something that is kept `runs`, or is there for its types alone and stays out of the bundle. */
export interface Kept extends Reason {
  readonly runs: boolean;
}

/** A need for the member at `path` of a value in `file`. */
export interface Need {
  readonly file: string;
  readonly value: Value;
  readonly path: readonly string[];
  readonly use: Use;
  readonly runs: boolean;
  readonly reason: Reason;
  /** The code that has the need. */
  readonly reader?: { readonly file: string; readonly read: Read };
}

export interface Policy {
  /** Whether a file may be kept. It throws if the file must not be, and has to. */
  admit(file: string, kept: Kept): boolean;
  /** The members that stay when code takes an index as a whole. Without an answer, all stay. */
  narrow(need: Need, gathering: Gathering): (readonly string[])[] | undefined;
  /** Is told that all of `index` stays, because its member `name` loses sight of `this` at a site of `file`. */
  keepsAll(index: string, name: string, file: string, site: Site): void;
}

/** No index nests so deep; a path only grows beyond it in a circle of aliases. */
const MAX_PATH = 32;

export class Closure {
  readonly files = new Map<string, Kept>();
  /** The entries that are needed, and whether they run. */
  readonly entries = new Map<Entry, boolean>();
  /** The names needed of each spread. One that is needed but is not listed here is needed whole. */
  readonly spreadNames = new Map<Entry, Map<string, boolean>>();
  /** The files of dependencies that running code imports. */
  readonly dependencies = new Set<string>();
  private readonly wholeSpreads = new Set<Entry>();
  private readonly seen = new Map<Value, Set<string>>();
  private readonly running: Need[] = [];
  private readonly typed: Need[] = [];
  /** An index may assign its entries to a value of another file, where code can then read them. */
  private readonly needsOfOwn = new Map<Own, Need[]>();
  private readonly assigners = new Map<Own, Need[]>();
  private readonly called = new Map<Gathering, Set<string>>();
  private readonly unsure: { need: Need; gathering: Gathering; tell(): void }[] = [];
  private readonly siblings: SiblingFinder;
  private readonly tree: SourceTree;

  constructor(
    private readonly names: Names,
    private readonly policy: Policy,
  ) {
    this.tree = names.tree;
    this.siblings = new SiblingFinder(names);
  }

  need(need: Need): void {
    const { value, path, use, runs, reader } = need;
    const asker = use === "itself" || !reader?.read.site ? "" : `${reader.file}:${reader.read.site.start}`;
    const key = [runs, use, asker, ...path].join("\n");
    const seen = remembered(this.seen, value, () => new Set<string>());
    if (seen.has(key) || path.length > MAX_PATH) return;
    seen.add(key);
    (runs ? this.running : this.typed).push(need);
  }

  keep(file: string, kept: Kept): void {
    const known = this.files.get(file);
    if ((known && (known.runs || !kept.runs)) || !this.policy.admit(file, kept)) return;
    this.files.set(file, kept);
    const reason = { because: `imported ${kept.runs ? "" : "for types "}by ${file}`, via: file };
    const forTypes = { because: `imported for types by ${file}`, via: file };
    for (const read of this.tree.needs(file).reads) {
      const runs = kept.runs && !read.isType;
      this.need({
        file,
        value: read.value,
        path: [],
        use: read.use,
        runs,
        reason: runs ? reason : forTypes,
        reader: { file, read },
      });
    }
  }

  /** Breadth first, so that each file gets one of its shortest reasons. */
  complete(): void {
    this.drain(this.running);
    // These wait until the rest is known, since there is nothing to say of an index that stays whole anyway.
    for (const { need, gathering, tell } of this.unsure) {
      if (gathering.entries.some((entry) => entry.site && !this.entries.get(entry))) tell();
      this.need(need);
      this.drain(this.running);
    }
    this.unsure.length = 0;
    this.drain(this.typed);
  }

  private drain(queue: Need[]): void {
    for (const need of queue) this.meet(need);
    queue.length = 0;
  }

  private meet(need: Need): void {
    const { file, value, path } = need;
    if (value.kind === "import") this.meetImport(need, value);
    else if (value.kind === "gathering") this.meetGathering(need, value);
    else if (value.kind === "own") this.meetOwn(need, value);
    else {
      const entry = this.tree.outline(file).locals.get(value.name);
      if (entry) this.pass(need, entry, [...value.path, ...path]);
    }
  }

  /** Keeps an entry, and hands the need on to its value. */
  private pass(need: Need, entry: Entry, path: readonly string[]): void {
    const runs = need.runs && !entry.isType;
    this.entries.set(entry, runs || (this.entries.get(entry) ?? false));
    this.need({ ...need, value: entry.value, path, runs });
  }

  private meetImport(need: Need, { specifier, path: first }: Imported): void {
    const edge = this.tree.graph.get(need.file)?.get(specifier);
    const runs = need.runs && edge !== undefined;
    const { via } = need.reason;
    const reason = runs || via === undefined ? need.reason : { because: `imported for types by ${via}`, via };
    const path = [...first, ...need.path];
    for (const file of edge?.files ?? [this.tree.target(need.file, specifier)]) {
      if (file !== undefined && runs && !this.tree.files.holds(file)) this.dependencies.add(file);
      if (file === undefined || !this.tree.files.holds(file)) continue;
      this.keep(file, { ...reason, runs });
      if (this.tree.isPlain(file) || !this.files.has(file)) continue;
      const outline = this.tree.outline(file);
      for (const way of [path, withoutDefault(outline, path)]) {
        if (way) this.need({ ...need, file, value: outline.exports, path: way, runs, reason });
      }
    }
  }

  private meetOwn(need: Need, own: Own): void {
    // Code that passes such a value on without the index, as in `list.map(library)`, cannot count on its entries.
    if (need.path.length === 0 && need.use !== "lookup") return;
    addTo(this.needsOfOwn, own, need);
    for (const { file, value } of this.assigners.get(own) ?? []) this.need({ ...need, file, value });
  }

  /** Lets the needs for a gathering's base, wherever they come from, reach the gathering. */
  private watchBase(need: Need, { receiver = "" }: Gathering, base: Value): void {
    const assigner: Need = { ...need, value: { kind: "local", name: receiver, path: [] }, reader: undefined };
    const own = this.names.follow([need.file], base, []).value;
    if (own?.kind !== "own") {
      const origin = fileOfOrigin(this.names.follow([need.file], base, []));
      // Nothing is known of what reads a value of an unparsed file.
      if (this.tree.files.holds(origin) && origin !== need.file)
        this.need({ ...assigner, path: [], use: "all" });
    } else if (!this.assigners.get(own)?.some(({ file }) => file === need.file)) {
      addTo(this.assigners, own, assigner);
      for (const earlier of this.needsOfOwn.get(own) ?? [])
        this.need({ ...earlier, file: need.file, value: assigner.value });
    }
  }

  private meetGathering(need: Need, gathering: Gathering): void {
    const { file, path, use, runs } = need;
    if (!runs && (!gathering.isNamespace || path.length === 0)) return;
    if (gathering.base?.kind === "import") {
      this.need({ ...need, value: gathering.base, ...(path.length === 0 && { use: "itself" }) });
      this.watchBase(need, gathering, gathering.base);
    }
    if (runs && !gathering.isNamespace && !this.called.has(gathering)) {
      // The object's own methods always stay, so they can always be called.
      for (const { name, site } of gathering.entries)
        if (name && !site) this.needSiblings(need, gathering, name);
    }
    if (path.length === 0) {
      if (use !== "itself") this.meetWhole(need, gathering);
      return;
    }
    const { byName, open, types } = this.names.members(file, gathering);
    const [name, ...rest] = path;
    for (const entry of byName.get(name) ?? open) {
      const member = { ...need, runs: runs && !types.has(name) };
      this.pass(member, entry, entry.name === undefined ? path : rest);
      if (entry.name !== undefined) continue;
      if (!byName.has(name)) this.needWholeSpread(entry);
      if (this.wholeSpreads.has(entry)) continue;
      const needed = remembered(this.spreadNames, entry, () => new Map<string, boolean>());
      needed.set(name, member.runs || (needed.get(name) ?? false));
    }
    if (runs && rest.length === 0 && byName.has(name)) this.needSiblings(need, gathering, name);
  }

  private needWholeSpread(entry: Entry): void {
    this.wholeSpreads.add(entry);
    this.spreadNames.delete(entry);
  }

  private meetWhole(need: Need, gathering: Gathering): void {
    const narrowed = gathersImports(gathering) ? this.policy.narrow(need, gathering) : undefined;
    const whole: Need = { ...need, use: "all", reader: undefined };
    for (const path of narrowed ?? []) this.need({ ...whole, path });
    for (const entry of narrowed ? [] : gathering.entries) {
      this.pass(whole, entry, []);
      if (entry.name === undefined) this.needWholeSpread(entry);
    }
  }

  private needSiblings(need: Need, gathering: Gathering, name: string): void {
    const called = remembered(this.called, gathering, () => new Set<string>());
    if (called.has(name) || !gathering.entries.some(({ site }) => site)) return;
    called.add(name);
    const { reads, lost } = this.siblings.of(need.file, gathering, name);
    const needOf = (file: string, path: readonly string[], how: string): Need => {
      const via = this.tree.files.holds(file) ? file : need.file;
      const reason = { because: `${how} through \`this\` by ${this.tree.files.reported(file)}`, via };
      return { file: need.file, value: gathering, path, use: "all", runs: true, reason };
    };
    for (const { file, path } of reads) this.need(needOf(file, path, "read"));
    if (!lost) return;
    const tell = () => this.policy.keepsAll(need.file, name, lost.file, lost.site);
    this.unsure.push({ need: needOf(lost.file, [], "within reach"), gathering, tell });
  }
}

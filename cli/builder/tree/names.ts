// Follows names through indexes, to the files that define them.
import { addTo, remembered } from "./grouping.ts";
import { type Entry, type Gathering, isEsModule, isReference, type Outline, type Value } from "./outline.ts";
import { isCode } from "./relative.ts";
import type { SourceTree } from "./source-tree.ts";

const MAX_STEPS = 1000;

/** Where a name leads. */
export interface Origin {
  /** The same for every way to one value. */
  readonly id: string;
  /** The files on the way. The last defines the value. */
  readonly via: readonly string[];
  readonly isType: boolean;
  /** Absent when the value lies in a file that was not parsed. */
  readonly value?: Value;
  /** Its name in the last file, with the members that lead on from there. In a file that was not parsed, its export. */
  readonly inner: readonly string[];
  /** The value is the namespace of the last file. */
  readonly isModule?: boolean;
  /** The last file on the way that exports the value itself, and the name that it has there. */
  readonly declared?: { readonly file: string; readonly exported: string };
}

/** A name that the entry offers. */
export interface Offer extends Origin {
  readonly path: readonly string[];
}

export interface Members {
  /** For each name, the entries that give it, or the spread that passes it on. */
  readonly byName: ReadonlyMap<string, readonly Entry[]>;
  readonly types: ReadonlySet<string>;
  /** Spreads of values whose names are not known. */
  readonly open: readonly Entry[];
  readonly isInCircle: boolean;
}

export function fileOfOrigin({ via }: Origin): string {
  return via[via.length - 1];
}

export function gathersImports(value: Value | undefined): value is Gathering {
  return (
    value?.kind === "gathering" &&
    value.entries.some((entry) => isReference(entry.value) || gathersImports(entry.value))
  );
}

/** An ES module's `default` import of a CommonJS file may be its whole `module.exports`. */
export function withoutDefault(
  { isCommonJs }: Outline,
  path: readonly string[],
): readonly string[] | undefined {
  return isCommonJs && path[0] === "default" ? path.slice(1) : undefined;
}

export class Names {
  private readonly memberLists = new Map<Gathering, Members>();
  private readonly ids = new Map<Gathering, string>();

  constructor(readonly tree: SourceTree) {}

  /** The entry itself. */
  root(): Offer {
    const { entry } = this.tree;
    return { ...this.follow([entry], this.tree.outline(entry).exports, []), path: [] };
  }

  /** The names one level below an offer. A plain file's namespace has some, though it is no index. */
  namesBelow(offer: Origin): string[] {
    const gathering = this.gatheringOf(offer);
    return gathering ? [...this.members(fileOfOrigin(offer), gathering).byName.keys()] : [];
  }

  below(offer: Offer, name: string): Offer | undefined {
    const gathering = this.gatheringOf(offer);
    const members = gathering && this.members(fileOfOrigin(offer), gathering);
    if (!members?.byName.has(name)) return undefined;
    const origin = this.follow(offer.via, gathering as Gathering, [name]);
    return { ...origin, isType: origin.isType || members.types.has(name), path: [...offer.path, name] };
  }

  offersBelow(offer: Offer): Offer[] {
    return this.namesBelow(offer).flatMap((name) => this.below(offer, name) ?? []);
  }

  /** The offers at the ends of all the indexes under one. `isEnd` may stop the descent sooner. */
  leaves(offer: Offer, isEnd?: (offer: Offer) => boolean, above: readonly string[] = []): Offer[] {
    if (above.includes(offer.id)) return [];
    const isIndex = offer.path.length === 0 || gathersImports(offer.value);
    if (!isIndex || isEnd?.(offer)) return [offer];
    return this.offersBelow(offer).flatMap((member) => this.leaves(member, isEnd, [...above, offer.id]));
  }

  private gatheringOf(origin: Origin): Gathering | undefined {
    const file = fileOfOrigin(origin);
    const value =
      origin.value ?? (origin.isModule && isCode(file) ? this.tree.outline(file).exports : undefined);
    return value?.kind === "gathering" ? value : undefined;
  }

  members(file: string, gathering: Gathering): Members {
    return remembered(this.memberLists, gathering, () => this.list(file, gathering, new Set()));
  }

  /** Spreads may form a circle, so the names of the gatherings `above` are left to be counted there. */
  private list(file: string, gathering: Gathering, above: ReadonlySet<Gathering>): Members {
    const known = this.memberLists.get(gathering);
    if (known && !known.isInCircle) return known;
    const [byName, types, open] = [new Map<string, Entry[]>(), new Set<string>(), [] as Entry[]];
    if (above.has(gathering)) return { byName, types, open, isInCircle: true };
    for (const entry of gathering.entries) if (entry.name !== undefined) addTo(byName, entry.name, entry);
    for (const [name, entries] of byName) if (entries.every(({ isType }) => isType)) types.add(name);

    const spreads = gathering.entries
      .filter(({ name }) => name === undefined)
      .map((entry) => {
        const origin = this.follow([file], entry.value, []);
        const source = this.gatheringOf(origin);
        return {
          entry,
          inner: source && this.list(fileOfOrigin(origin), source, new Set([...above, gathering])),
        };
      });
    const circles = ({ inner }: { inner?: Members }) => Number(inner?.isInCircle ?? false);
    for (const { entry, inner } of spreads.toSorted((a, b) => circles(a) - circles(b))) {
      if (!inner || inner.open.length > 0) open.push(entry);
      for (const name of inner?.byName.keys() ?? []) {
        if (isEsModule(gathering) && (name === "default" || byName.has(name))) continue;
        addTo(byName, name, entry);
        if (entry.isType || inner?.types.has(name)) types.add(name);
      }
    }
    const members = { byName, types, open, isInCircle: spreads.some(circles) };
    if (!members.isInCircle) this.memberLists.set(gathering, members);
    return members;
  }

  /** Goes from a value of the last file in `via` along `path`, as far as indexes lead. */
  follow(start: readonly string[], first: Value, fullPath: readonly string[]): Origin {
    const via = [...start];
    let [value, path, isType] = [first, fullPath, false];
    let declared = path.length === 1 ? { file: via[via.length - 1], exported: path[0] } : undefined;
    for (let steps = 0; steps < MAX_STEPS; steps++) {
      const file = via[via.length - 1];
      let entry: Entry | undefined;
      if (value.kind === "import") {
        const target = this.tree.target(file, value.specifier);
        path = [...value.path, ...path];
        if (target) via.push(target);
        if (target && path.length === 1) declared = { file: target, exported: path[0] };
        if (!target || this.tree.isPlain(target)) {
          const id = `${target ?? value.specifier}#${path.join(".")}`;
          return {
            id,
            via,
            isType,
            declared,
            inner: path,
            isModule: target !== undefined && path.length === 0,
          };
        }
        value = this.tree.outline(target).exports;
        const hasDefault = value.kind === "gathering" && value.entries.some(({ name }) => name === "default");
        if (!hasDefault) path = withoutDefault(this.tree.outline(target), path) ?? path;
        continue;
      }
      if (value.kind === "local") {
        entry = this.tree.outline(file).locals.get(value.name);
        path = [...value.path, ...path];
      } else if (value.kind === "gathering" && path.length > 0) {
        entry = this.members(file, value)
          .byName.get(path[0])
          ?.findLast((item, index) => !item.isType || index === 0);
        if (entry?.name !== undefined) path = path.slice(1);
      }
      if (!entry) break;
      value = entry.value;
      isType ||= entry.isType ?? false;
    }
    const last = value;
    const name =
      last.kind === "gathering"
        ? remembered(this.ids, last, () => `{${this.ids.size}}`)
        : last.kind === "own"
          ? last.name
          : "";
    const id = `${via[via.length - 1]}#${[name, ...path].join(".")}`;
    return { id, via, isType, declared, inner: [name, ...path], value: path.length === 0 ? last : undefined };
  }
}

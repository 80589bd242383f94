// Which node reads which, and the edits that change it.
import { isRecord } from "../../../core/text/json.ts";
import type { CatalogEntry } from "../../inspect/catalog/catalog.ts";
import { entryOf, type Members, memberOf, type Nodes, withMember } from "../../protocol/definition.ts";

function namesIn(given: unknown): string[] {
  if (isRecord(given)) return Object.values(given).flatMap(namesIn);
  if (Array.isArray(given)) return given.flatMap(namesIn);
  return typeof given === "string" ? [given] : [];
}

export function sourcesOf(node: Members): string[] {
  return namesIn(memberOf(node, "input"));
}

/** The first port may be given without its name. */
function byPort(node: Members, { ports }: CatalogEntry): Members {
  const input = memberOf(node, "input");
  if (isRecord(input)) return input;
  return input === undefined ? {} : { [Object.keys(ports)[0]]: input };
}

export function sourcesAt(node: Members, entry: CatalogEntry, port: string): string[] {
  return namesIn(memberOf(byPort(node, entry), port));
}

export function connect(
  node: Members,
  entry: CatalogEntry,
  port: string,
  sources: readonly string[],
): Members {
  const given = entry.ports[port].multiple && sources.length > 0 ? sources : sources[0];
  const namesPorts = Object.keys(entry.ports).length > 1 || isRecord(memberOf(node, "input"));
  return withMember(node, "input", namesPorts ? withMember(byPort(node, entry), port, given) : given);
}

type Replace = (source: string) => string | undefined;

function replaceIn(given: unknown, replace: Replace): unknown {
  if (typeof given === "string") return replace(given);
  if (Array.isArray(given))
    return given.map((member) => replaceIn(member, replace)).filter((member) => member !== undefined);
  if (!isRecord(given)) return given;
  const entries = Object.entries(given).map(([port, member]) => [port, replaceIn(member, replace)]);
  return Object.fromEntries(entries.filter(([, member]) => member !== undefined));
}

/** Makes a node read `to` wherever it read `from`, in its condition too. */
function redirect(node: Members, from: string, to: string | undefined): Members {
  const replace: Replace = (source) => (source === from ? to : source);
  return ["input", "whenInput"].reduce((changed, key) => {
    const given = memberOf(changed, key);
    return given === undefined ? changed : withMember(changed, key, replaceIn(given, replace));
  }, node);
}

export function renameNode(nodes: Nodes, from: string, to: string): Nodes {
  const entries = Object.entries(nodes).map(([id, node]) => [
    id === from ? to : id,
    redirect(node, from, to),
  ]);
  return Object.fromEntries(entries);
}

/** A node and all that it leads to, none of which it may read. */
export function downstreamOf(nodes: Nodes, id: string): Set<string> {
  const found = new Set([id]);
  const readers = Object.entries(nodes).map(([reader, node]) => ({ reader, sources: sourcesOf(node) }));
  for (const source of found) {
    for (const { reader, sources } of readers) if (sources.includes(source)) found.add(reader);
  }
  return found;
}

/** What only a port made for it can read: a Show's "representation", or a "view". Nothing for plain data. */
export function cargoOf(entry: CatalogEntry | undefined): "representation" | "view" | undefined {
  const produces = entry?.produces;
  return produces === "representation" || produces === "view" ? produces : undefined;
}

/** The readers of a filter go on to read its input. Any other reader that is left with nothing to read goes too. */
export function removeNode(nodes: Nodes, id: string, catalog: readonly CatalogEntry[]): Nodes {
  const entryFor = (node: Members): CatalogEntry | undefined => entryOf(catalog, memberOf(node, "type"));
  function isStarved(node: Members): boolean {
    const entry = entryFor(node);
    if (!entry) return false;
    return Object.entries(entry.ports).some(
      ([port, { optional }]) => !optional && sourcesAt(node, entry, port).length === 0,
    );
  }
  const heir = cargoOf(entryFor(nodes[id])) ? undefined : sourcesOf(nodes[id])[0];
  const left = new Map(Object.entries(nodes));
  const removed = new Set([id]);
  for (const gone of removed) {
    left.delete(gone);
    for (const [reader, node] of left) {
      const changed = redirect(node, gone, gone === id ? heir : undefined);
      left.set(reader, changed);
      if (sourcesOf(node).includes(gone) && isStarved(changed)) removed.add(reader);
    }
  }
  return Object.fromEntries(left);
}

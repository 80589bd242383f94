// Reads a `.pvd`, which lists files by time. A restarted run adds its entries to the old ones, in any of several ways.
import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { quote } from "../../diagnostics/problem.ts";
import type { ByteSource } from "../byte-source.ts";
import type { Warn } from "../reading.ts";
import { tagsOf, type XmlElement } from "./elements.ts";

export interface SeriesPart {
  readonly file: string;
  readonly name?: string;
  /** Which of the file's own times it is, if the file holds several. */
  readonly timeIndex?: number;
}

/** How a part was listed, from which its data can show whether it repeats another. */
export interface Listing {
  /** Its name and its group. */
  readonly label: string;
  readonly part: number;
  /** Whether the entries of its time and label have several parts. */
  readonly isNumbered: boolean;
  /** Rises where the list seems to begin this label anew. */
  readonly run: number;
  /** Rises where entries of another time come between. */
  readonly stretch: number;
}

/** The files that together are the data of one time. */
export interface SeriesStep {
  readonly time: number;
  /** The simulation's step, where the file tells it. */
  readonly step?: number;
  readonly parts: readonly SeriesPart[];
  /** One for each part, where some of them may repeat others. */
  readonly listings?: readonly Listing[];
}

interface Entry {
  readonly element: XmlElement;
  readonly file: string;
  readonly time: number;
  readonly label: string;
  readonly part: number;
  readonly stretch: number;
}

/** The path that an attribute names, which is relative to its own file and may be padded or come from Windows. */
export function namedFile(element: XmlElement, attribute: string): string | undefined {
  const [written, trimmed] = [element.attributes.get(attribute) ?? "", element.keyword(attribute)];
  if (!trimmed) return undefined;
  const pathOf = (name: string): string =>
    isAbsolute(name) ? name : join(dirname(element.source.file), name);
  const usual = trimmed.replaceAll("\\", "/");
  return pathOf(usual !== written && existsSync(pathOf(written)) ? written : usual);
}

function grouped<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Item[][] {
  const groups = new Map<Key, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return [...groups.values()];
}

/** Entries count wherever they stand: after the closing tags, in a second document, or in one that was cut short. */
function listedElements(source: ByteSource, warn: Warn): XmlElement[] {
  const elements: XmlElement[] = [];
  let isClosed = false;
  let passed = 0;
  try {
    for (const tag of tagsOf(source)) {
      if ("text" in tag) continue;
      if ("element" in tag && tag.element.name === "DataSet") elements.push(tag.element);
      isClosed = "closes" in tag && tag.closes === "VTKFile";
      passed = "closes" in tag ? tag.start + 1 : tag.end;
    }
  } catch (error) {
    // Only the very last tag may be unfinished.
    const start = source.indexOf("<", passed);
    if (source.indexOf("<", start + 1) >= 0 || source.indexOf(">", start) >= 0) throw error;
    isClosed = false;
  }
  if (!isClosed && elements.length > 0) {
    const reason = `This series has no end. Its ${elements.length} whole entries are read.`;
    warn("unfinished series", () =>
      source.problem(reason, undefined, "Its run may have been killed, or may still go on."),
    );
  }
  return elements;
}

function entriesOf(elements: readonly XmlElement[]): Entry[] {
  const entries: Entry[] = [];
  for (const element of elements) {
    const file = namedFile(element, "file");
    if (!file) throw element.problem("This entry names no file.", 'Add file="...".');
    const [time] = element.numbers("timestep", 1, [0]);
    const label = JSON.stringify([element.keyword("name"), element.keyword("group")]);
    const last = entries.at(-1);
    const stretch = (last?.stretch ?? 0) + Number(last?.time !== time);
    entries.push({ element, file, time, label, part: Number(element.keyword("part")) || 0, stretch });
  }
  return entries;
}

/** A run that went back and used a name again has overwritten that file, so its earlier entry is no longer true. */
function withoutOverwritten(entries: readonly Entry[], warn: Warn): Entry[] {
  const overwritten = new Set<Entry>();
  for (const stream of grouped(entries, ({ label, part }) => `${label}${part}`)) {
    let turns = 0;
    const placed = stream.map((entry, at) => {
      const before = stream[at - 1];
      if (before && entry.time < before.time && turns++ === 0) {
        const reason = `The time goes back here, from ${before.time} to ${entry.time}. Entries are replayed by time.`;
        const remedy = "If a run was restarted here, remove the earlier entries that it should replace.";
        warn("time goes back", () => entry.element.problem(reason, remedy));
      }
      return { entry, turns };
    });
    const times = new Set(stream.map(({ time }) => time));
    for (const uses of grouped(placed, ({ entry }) => entry.file)) {
      const [first, last] = [uses[0], uses[uses.length - 1]];
      // A file that serves every time is a mesh that does not change.
      const own = new Set(uses.map(({ entry }) => entry.time));
      if (own.size === 1 || own.size === times.size) continue;
      const isRestart = new Set(uses.map((use) => use.turns)).size === uses.length;
      const stale = uses.filter(({ entry }) => isRestart && entry.time !== last.entry.time);
      for (const { entry } of stale) overwritten.add(entry);
      const other = uses.findLast(({ entry }) => entry.time !== last.entry.time) ?? first;
      const reason = `${quote(last.entry.element.keyword("file"))} is listed for the times ${other.entry.time} and ${last.entry.time}.`;
      const remedy = isRestart
        ? "A restart has overwritten it, so it counts for the second alone."
        : "If a restart has overwritten it, remove the earlier entry.";
      warn(remedy, () => last.entry.element.problem(reason, remedy));
    }
  }
  return entries.filter((entry) => !overwritten.has(entry));
}

/** The entries of one time and label, each file once. A file or a numbered part that comes again begins a run. */
function inRuns(entries: readonly Entry[]): (Entry & Listing)[] {
  const isNumbered = entries.some(({ part }) => part !== entries[0].part);
  const seen = new Set<number | string>();
  let run = 0;
  const listed = entries.map((entry, at) => {
    const resumes = at > 0 && entries[at - 1].stretch !== entry.stretch;
    if (seen.has(entry.file) || (isNumbered ? seen.has(entry.part) : resumes)) {
      run++;
      seen.clear();
    }
    seen.add(entry.part).add(entry.file);
    return { ...entry, run, isNumbered };
  });
  return [...new Map(listed.map((entry) => [entry.file, entry])).values()];
}

function stepOf(entries: readonly Entry[]): SeriesStep {
  const labelled = grouped(entries, ({ label }) => label).flatMap(inRuns);
  const kept = labelled.sort((a, b) => a.element.position - b.element.position);
  const parts = kept.map(({ file, element }) => {
    const name = element.keyword("name") ?? element.keyword("group");
    return name ? { file, name } : { file };
  });
  const slots = new Set(kept.map(({ label, part }) => `${label}${part}`));
  const mayRepeat = slots.size < kept.length || new Set(kept.map((at) => `${at.run} ${at.stretch}`)).size > 1;
  const step = Number(kept[kept.length - 1].element.keyword("step"));
  return {
    time: entries[0].time,
    ...(Number.isInteger(step) && { step }),
    parts,
    ...(mayRepeat && { listings: kept.map(({ element: _, ...listing }) => listing) }),
  };
}

/** In order of time. A file that is listed twice for a time counts once. */
export function readCollection(source: ByteSource, warn: Warn): SeriesStep[] {
  const elements = listedElements(source, warn);
  if (elements.length === 0)
    throw source.problem("This series lists no file.", 0, "Wait for its first step.");
  return grouped(withoutOverwritten(entriesOf(elements), warn), ({ time }) => time)
    .map(stepOf)
    .sort((a, b) => a.time - b.time);
}

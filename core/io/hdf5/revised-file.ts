// An HDF5 file that changes in revisions, each of which appears whole or not at all: shadow paging (Lorie, 1977).
//
// Values go where the last revision shows none. All headers go into the one of two slots that it does not use.
// Then one write of the first sector makes the superblock point there. A journal leads back to each earlier revision.
import { builtIn } from "../../platform/built-in.ts";
import { basename, dirname, resolve } from "../../platform/path.ts";
import { makeFolder } from "../output-file.ts";
import { checksum } from "./checksum.ts";
import { Draft } from "./draft.ts";
import { type DatasetForm, type DatasetState, GrowingDataset } from "./growing-dataset.ts";
import { superblock } from "./objects.ts";
import { leftAlone, Space } from "./space.ts";
import { addTree, type Entries } from "./tree.ts";

const fs = builtIn("fs");

const SECTOR_BYTES = 512;
/** It follows the superblock, with the format's version and the anchor. */
const MARK = "\ncatalyze ";
const VERSION = 1;
/** Revisions that follow each other more closely than this do not wait for the disk. */
const HASTE_MILLISECONDS = 1000;

type Span = readonly [address: number, length: number, checksum: number];
type Slots = readonly [address: number, lengthOfEach: number];

/** What the first sector says of the last revision. */
interface Anchor {
  readonly root: number;
  readonly size: number;
  /** The headers, and after them the datasets' states as JSON. */
  readonly slot: Span;
  readonly states: number;
  readonly revision: Span;
}

/** An entry of the journal. The file ended with it when it was the last. */
interface Revision<Label> {
  readonly count: number;
  readonly label: Label;
  readonly slots: Slots;
  /** Of each dataset. */
  readonly rows: readonly number[];
  readonly documents: Readonly<Record<string, Span>>;
  readonly before?: Span;
}

/** Plain data that each revision has a version of. A member takes room only when it changes. */
export interface Documents {
  readonly entries: Entries;
}

function firstSector(anchor: Anchor): Buffer {
  const draft = superblock(anchor.root, anchor.size).add(`${MARK}${VERSION} ${JSON.stringify(anchor)}\n`);
  return draft.zeros(SECTOR_BYTES - draft.end).bytes;
}

/** A file has this name until its first revision is whole. The next run finds what a kill leaves of it. */
const draftOf = (path: string): string => resolve(dirname(path), `.${basename(path)}.tmp`);

export class RevisedFile<Label, D extends Documents> {
  readonly path: string;
  space?: Space;
  datasets: GrowingDataset[] = [];
  documents: D;
  readonly #blank: () => D;
  #anchor?: Anchor;
  #last?: Revision<Label>;
  #texts = new Map<string, string>();
  #labels?: Label[];
  #isHasty = false;

  constructor(path: string, blank: () => D) {
    this.path = path;
    this.#blank = blank;
    this.documents = blank();
  }

  get revisions(): number {
    return this.#last?.count ?? 0;
  }

  get label(): Label | undefined {
    return this.#last?.label;
  }

  /** Those of all revisions, in order. */
  labels(): Label[] {
    if (!this.#labels) {
      this.#labels = [];
      for (let revision = this.#last; revision; revision = this.#revisionAt(revision.before))
        this.#labels.push(revision.label);
      this.#labels.reverse();
    }
    return this.#labels;
  }

  /** Takes up the file's last revision, if there is a file. Refuses one that is not wholly ours. */
  open(): void {
    const stats = fs.statSync(this.path, { throwIfNoEntry: false });
    if (!stats || (stats.isFile() && stats.size === 0)) return;
    this.#isHasty = Math.abs(Date.now() - stats.mtimeMs) < HASTE_MILLISECONDS;
    this.space = new Space(this.path, "r+");
    const sector = this.space.read(0, Math.min(stats.size, SECTOR_BYTES));
    const [, version, text] = new RegExp(`${MARK}(\\d+) (.*)`).exec(sector.toString("latin1")) ?? [];
    if (!version) throw leftAlone(this.path, "This file was not written by catalyze");
    if (Number(version) !== VERSION) throw leftAlone(this.path, "This file is of a later catalyze");
    const anchor = this.#parseAnchor(text);
    if (!firstSector(anchor).equals(sector)) throw this.#changed();
    if (stats.size < anchor.size) throw leftAlone(this.path, "This file was cut short");
    const states: DatasetState[] = JSON.parse(this.#read(anchor.slot).toString("utf8", anchor.states));
    this.datasets = states.map((state) => new GrowingDataset(state, this.space as Space));
    this.space.end = anchor.size;
    this.#anchor = anchor;
    this.#takeUp(this.#revisionAt(anchor.revision) as Revision<Label>);
  }

  /** Drops the last revisions, as long as `isStale` holds for their labels. With none left, it is as if there were no file. */
  revert(isStale: (label: Label) => boolean): void {
    let [span, revision] = [this.#anchor?.revision, this.#last];
    while (revision && isStale(revision.label)) {
      span = revision.before;
      revision = this.#revisionAt(span);
    }
    if (revision === this.#last) return;
    this.#isHasty = false;
    if (!span || !revision) {
      this.space?.close();
      this.space = this.#anchor = this.#last = undefined;
      this.datasets = [];
      this.documents = this.#blank();
      return;
    }
    const space = this.space as Space;
    const size = span[0] + span[1];
    this.datasets.length = revision.rows.length;
    for (const [at, rows] of revision.rows.entries()) this.datasets[at].truncate(rows, size);
    this.#takeUp(revision);
    const [headers] = this.#writeSlot(revision.count, revision.slots);
    this.#publish({ ...headers, revision: span, size: Math.max(size, headers.slot[0] + headers.slot[1]) });
    fs.ftruncateSync(space.descriptor, space.end);
  }

  /** Removes a file that has no revision left, and the draft of one. */
  removeIfBlank(): void {
    fs.rmSync(draftOf(this.path), { force: true });
    if (!this.#last) fs.rmSync(this.path, { force: true });
  }

  /** Gets ready for a revision. */
  begin(): Space {
    if (!this.space) {
      makeFolder(dirname(this.path));
      this.space = new Space(draftOf(this.path), "w+");
      this.space.end = SECTOR_BYTES;
    }
    return this.space;
  }

  /** Returns its place in `datasets`. */
  addDataset(form: DatasetForm): number {
    return this.datasets.push(new GrowingDataset({ ...form, rows: 0, count: 0, open: [] }, this.begin())) - 1;
  }

  /** Makes all that was added the next revision. Only `close` may follow. */
  commit(label: Label): void {
    const space = this.begin();
    const documents: Record<string, Span> = {};
    for (const [name, document] of Object.entries(this.documents)) {
      const text = JSON.stringify(document);
      const kept = this.#texts.get(name) === text ? this.#last?.documents[name] : undefined;
      documents[name] = kept ?? this.#append(text);
    }
    const count = this.revisions + 1;
    const [headers, slots] = this.#writeSlot(count, this.#last?.slots ?? [0, 0]);
    const rows = this.datasets.map(({ state }) => state.rows);
    const record: Revision<Label> = { count, label, slots, rows, documents, before: this.#anchor?.revision };
    this.#publish({ ...headers, revision: this.#append(JSON.stringify(record)), size: space.end });
    if (space.path !== this.path) fs.renameSync(space.path, this.path);
  }

  /** Gives back the room of a revision that was begun and not committed, by this run or by one that was killed. */
  close(): void {
    const { space } = this;
    if (!space) return;
    try {
      if (space.path !== this.path) fs.rmSync(space.path, { force: true });
      else if (this.#anchor && fs.fstatSync(space.descriptor).size > this.#anchor.size)
        fs.ftruncateSync(space.descriptor, this.#anchor.size);
    } finally {
      space.close();
    }
  }

  #changed(): Error {
    return leftAlone(this.path, "This file is damaged, or another program has changed it");
  }

  #parseAnchor(text: string): Anchor {
    try {
      return JSON.parse(text);
    } catch {
      throw this.#changed();
    }
  }

  #read([address, length, sum]: Span): Buffer {
    const bytes = this.begin().read(address, length);
    if (checksum(bytes) !== sum) throw this.#changed();
    return bytes;
  }

  #revisionAt(span?: Span): Revision<Label> | undefined {
    return span && JSON.parse(this.#read(span).toString());
  }

  #append(text: string): Span {
    const bytes = Buffer.from(text);
    return [this.begin().append(bytes), bytes.length, checksum(bytes)];
  }

  #takeUp(revision: Revision<Label>): void {
    this.#last = revision;
    for (const [name, span] of Object.entries(revision.documents)) {
      const text = this.#read(span).toString();
      this.#texts.set(name, text);
      Object.assign(this.documents, { [name]: JSON.parse(text) });
    }
  }

  /** Uses the slot that the last revision does not, or a new pair if the headers have outgrown these. */
  #writeSlot(count: number, slots: Slots): [Pick<Anchor, "root" | "slot" | "states">, Slots] {
    const space = this.begin();
    const [first, room] = slots;
    const address = this.#anchor?.slot[0] === first ? first + room : first;
    const draft = new Draft(address);
    const root = addTree(draft, this.documents.entries, this.datasets, count);
    const states = draft.bytes.length;
    const { bytes } = draft.add(JSON.stringify(this.datasets.map(({ state }) => state)));
    if (bytes.length > room) {
      const more = Math.ceil(1.25 * bytes.length);
      return this.#writeSlot(count, [space.allocate(2 * more), more]);
    }
    space.write(bytes, address);
    return [{ root, states, slot: [address, bytes.length, checksum(bytes)] }, slots];
  }

  #publish(anchor: Anchor): void {
    const space = this.begin();
    this.#settle();
    space.write(firstSector(anchor), 0);
    this.#anchor = anchor;
    space.end = anchor.size;
    // The slot and the tails that were shown until now may be written over next.
    this.#settle();
  }

  /** Keeps the writes so far ahead of later ones. A kill cannot reorder them, but a machine that fails can. */
  #settle(): void {
    if (!this.#isHasty) fs.fdatasyncSync(this.begin().descriptor);
    this.begin().close();
  }
}

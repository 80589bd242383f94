// Tells by their data whether the files of one time are parts of it, or whether a restarted run wrote it again.
import { existsSync } from "node:fs";
import { arraysOf } from "../../data/attributes.ts";
import { boundsOf } from "../../data/bounds.ts";
import { leavesOf } from "../../data/composite.ts";
import type { Bounds, DataObject } from "../../data/dataset.ts";
import { GHOST_ARRAY } from "../../data/ghosts.ts";
import { heap } from "../../data/memory.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import type { Warn } from "../reading.ts";
import type { Listing, SeriesPart, SeriesStep } from "../xml-reader/collection.ts";

export interface ReadPart extends SeriesPart {
  readonly data: DataObject;
}

interface Candidate extends Listing {
  readonly read: ReadPart;
  readonly box: Bounds;
  readonly arrays: ReadonlySet<string>;
}

/** Shares of a part's box. Ghost layers and the boxes of ragged pieces overlap a little. */
const SAME_PLACE = 0.999;
const REPLACED = 0.5;
const DOUBTFUL = 0.25;

function arrayNames(data: DataObject): Set<string> {
  const places = ["POINTS", "CELLS", "ROWS"] as const;
  const arrays = leavesOf(data).flatMap((leaf) => places.flatMap((place) => arraysOf(leaf, place)));
  return new Set(arrays.map(({ name }) => name).filter((name) => name !== GHOST_ARRAY));
}

/** A restarted run may write more fields or fewer. But files with none in common hold other things. */
function shareArrays(a: Candidate, b: Candidate): boolean {
  return a.arrays.size + b.arrays.size === 0 || [...a.arrays].some((name) => b.arrays.has(name));
}

/** How much of `box` lies in `other`. What has no place, such as a table, lies in anything else that has none. */
function shareWithin(box: Bounds, other: Bounds): number {
  if (box[0] > box[1] || other[0] > other[1]) return Number(box[0] > box[1] && other[0] > other[1]);
  let share = 1;
  for (let low = 0; low < 6 && share > 0; low += 2) {
    const length = box[low + 1] - box[low];
    const common = Math.min(box[low + 1], other[low + 1]) - Math.max(box[low], other[low]);
    share *=
      length > 0 ? Math.max(0, common) / length : Number(other[low] === other[low + 1] && common === 0);
  }
  return share;
}

/** Whether the parts that are listed after `own` replace it, or overlap it so that they might. */
function judge(
  own: Candidate,
  later: readonly Candidate[],
): [verdict: "replaced" | "doubtful", by: Candidate] | undefined {
  let [covered, overlapped] = [0, 0];
  let doubt: Candidate | undefined;
  for (const other of later) {
    const isRival = other.label === own.label && (other.part === own.part || other.run > own.run);
    // A restart may divide the domain anew. So a part may have moved, unless it is just listed in two files.
    const isAgain = isRival && own.isNumbered && other.part === own.part && other.stretch !== own.stretch;
    if (isAgain && shareArrays(own, other)) return ["replaced", other];
    const share = shareWithin(own.box, other.box);
    if (share === 0) continue;
    const isSamePlace = share > SAME_PLACE && shareWithin(other.box, own.box) > SAME_PLACE;
    if (isRival && shareArrays(own, other)) {
      if (other.run > own.run) covered += share;
      if (covered > REPLACED || (isSamePlace && own.box[0] <= own.box[1])) return ["replaced", other];
    }
    if (isRival) overlapped += share;
    const isTwin = isSamePlace && other.stretch !== own.stretch && shareArrays(own, other);
    if (isRival ? overlapped > DOUBTFUL : isTwin) doubt ??= other;
  }
  return doubt && ["doubtful", doubt];
}

function warningOf(verdict: string, time: number, own: ReadPart, other: ReadPart): CatalyzeError {
  const place = { file: other.file };
  const fact = `This file and ${own.file} are both listed for the time ${time}`;
  if (verdict === "replaced") {
    const remedy = 'If both belong to that time, give each entry a part="..." of its own.';
    return new CatalyzeError(`${fact}, as after a restart. This one counts.`, { place, remedy });
  }
  const remedy = "If one is left from before a restart, remove its entry.";
  return new CatalyzeError(`${fact}, and lie in the same place. Both count, so sums hold both.`, {
    place,
    remedy,
  });
}

/** Reads the parts of a time, less those that later ones replace. */
export function readParts(
  { time, parts, listings }: SeriesStep,
  read: (part: SeriesPart) => DataObject,
  warn: Warn,
): ReadPart[] {
  if (!listings) return parts.map((part) => ({ ...part, data: read(part) }));
  const kept: Candidate[] = [];
  for (let at = parts.length - 1; at >= 0; at--) {
    const [part, listing] = [parts[at], listings[at]];
    const isListedAgain = ({ label, run }: Candidate): boolean =>
      label === listing.label && run > listing.run;
    if (!existsSync(part.file) && kept.some(isListedAgain)) {
      const reason = `This file is missing, so those that a restart listed for the time ${time} count alone.`;
      warn(
        "repeated time",
        () => new CatalyzeError(reason, { place: { file: part.file }, remedy: "Remove its entry." }),
      );
      continue;
    }
    const data = read(part);
    const own = { ...listing, read: { ...part, data }, box: boundsOf(data, heap), arrays: arrayNames(data) };
    const [verdict, other] = judge(own, kept) ?? [];
    if (verdict && other) {
      const topic = verdict === "replaced" ? "repeated time" : "overlapping parts";
      warn(topic, () => warningOf(verdict, time, own.read, other.read));
    }
    if (verdict !== "replaced") kept.push(own);
  }
  return kept.reverse().map((candidate) => candidate.read);
}

// Editions were written for GNU patch, so its method is followed here. The `diff` package places hunks differently:
// it takes one that belongs at the end of a file for any place that fits, and applies it a second time.
import { CatalyzeError, quote } from "../../../core/diagnostics/problem.ts";
import { type FileDiff, type Hunk, type Patch, parsePatch, splitLines } from "./format.ts";

/** How many lines of context may differ at each end of a hunk: the default of GNU patch. */
const MAX_FUZZ = 2;

/** The lines that a hunk expects to find, and where. */
interface Pattern {
  readonly lines: readonly string[];
  readonly start: number;
  /** The lines of context at each end. */
  readonly leading: number;
  readonly trailing: number;
}

/** How far the hunks before this one got. */
interface Progress {
  /** How far from its stated line the last hunk was found. */
  offset: number;
  /** The lines before this one are final. */
  done: number;
}

/** A checkout made on Windows takes the same patches as any other. */
function comparable(line: string): string {
  return line.replace(/^\ufeff|\r(?=\n)/g, "");
}

/** The hunk's side before the change (`-`) or after it (`+`). */
function patternOf({ lines, oldStart, newStart }: Hunk, side: "-" | "+"): Pattern {
  const marks = lines.map(({ mark }) => mark).join("");
  return {
    lines: lines.filter(({ mark }) => mark === " " || mark === side).map(({ text }) => comparable(text)),
    start: side === "-" ? oldStart : newStart,
    leading: marks.length - marks.trimStart().length,
    trailing: marks.length - marks.trimEnd().length,
  };
}

/**
 * Finds a pattern by the method of GNU patch: the match nearest to where it is expected, the later of two.
 * `diff` gives less context at one end only where the file ends, so such a hunk is tied to that end
 * until the fuzz makes up the difference.
 */
function locate(
  file: readonly string[],
  pattern: Pattern,
  fuzz: number,
  progress: Progress,
): number | undefined {
  const { lines, start, leading, trailing } = pattern;
  const expected = start + progress.offset;
  if (lines.length === 0) return expected;
  const context = Math.max(leading, trailing);
  const [skipFirst, skipLast] = [fuzz + leading - context, fuzz + trailing - context];
  const end = lines.length - Math.max(skipLast, 0);
  const matches = (at: number) => {
    for (let i = Math.max(skipFirst, 0); i < end; i++) if (file[at + i] !== lines[i]) return false;
    return true;
  };
  if (skipFirst < 0 && start <= 0) return progress.done <= leading && matches(0) ? 0 : undefined;
  if (skipLast < 0) {
    const last = file.length - lines.length;
    return last >= progress.done && matches(last) ? last : undefined;
  }
  let nearest: number | undefined;
  for (let at = Math.max(0, Math.min(expected, progress.done)); at + end <= file.length; at++) {
    if (nearest !== undefined && at - expected > Math.abs(nearest - expected)) break;
    if (matches(at)) nearest = at;
  }
  return nearest;
}

/** Where a hunk goes, with the least fuzz. A first hunk that fits better backwards has been applied before. */
function placeHunk(file: readonly string[], hunk: Hunk, isFirst: boolean, progress: Progress) {
  const pattern = patternOf(hunk, "-");
  for (let fuzz = 0; fuzz <= Math.min(MAX_FUZZ, Math.max(pattern.leading, pattern.trailing)); fuzz++) {
    const at = locate(file, pattern, fuzz, progress);
    if (at !== undefined) return at + pattern.leading >= progress.done ? at : "does not fit";
    if (isFirst && locate(file, patternOf(hunk, "+"), fuzz, progress) !== undefined) {
      return "seems to be applied already to";
    }
  }
  return "does not fit";
}

function patchText(text: string, { hunks }: FileDiff, path: string, patch: Patch): string {
  const file = splitLines(text);
  const compared = file.map(comparable);
  const addsReturns = file[0]?.endsWith("\r\n");
  const result: string[] = [];
  const progress = { offset: 0, done: 0 };
  const copyUpTo = (line: number) => {
    for (; progress.done < Math.min(line, file.length); progress.done++) result.push(file[progress.done]);
    progress.done = line;
  };
  for (const hunk of hunks) {
    let at = placeHunk(compared, hunk, hunk === hunks[0], progress);
    if (typeof at === "string") {
      throw new CatalyzeError(`This hunk ${at} ${quote(path)}.`, {
        place: patch.placeOf(hunk.header),
        remedy:
          "Check the version of the source tree and the order of the editions, or make the patch again.",
      });
    }
    progress.offset = at - hunk.oldStart;
    // Context is copied from the file, since with fuzz it may differ from the hunk's.
    for (const { mark, text } of hunk.lines) {
      if (mark !== " ") copyUpTo(at);
      if (mark === "+") result.push(addsReturns ? text.replace(/\r?\n/, "\r\n") : text);
      else at++;
      if (mark === "-") progress.done = at;
    }
  }
  copyUpTo(file.length);
  return result
    .map((line, i) => (i === result.length - 1 || line.endsWith("\n") ? line : `${line}\n`))
    .join("");
}

/**
 * Applies a unified diff as `patch -p1` does, with offsets and a fuzz of up to 2: all of it, or none.
 * `read` gives the text of a file by its path from the root, or nothing if there is no such file.
 * The result has the new text of each file that changed, and `undefined` for one that is deleted.
 */
export function applyPatch(patch: Patch, read: (path: string) => string | undefined) {
  const changed = new Map<string, string | undefined>();
  const current = (path: string) => (changed.has(path) ? changed.get(path) : read(path));
  for (const diff of parsePatch(patch)) {
    const fail = (reason: string, remedy: string) =>
      new CatalyzeError(reason, { place: patch.placeOf(diff.header), remedy });
    const names = [diff.newPath, diff.oldPath].filter((name) => name !== undefined);
    const path = names.find((name) => current(name) !== undefined) ?? names[0] ?? "";
    const before = current(path);
    const [{ oldStart, lines }] = diff.hunks;
    const mayCreate = names.length > 0 && oldStart === 0 && lines.every(({ mark }) => mark === "+");
    if (before === undefined && !mayCreate) {
      throw fail(
        `This patch changes ${quote(path)}, which is not among the files selected so far.`,
        "Check the path, and select the file in this entry or an earlier one.",
      );
    }
    if (before && diff.oldPath === undefined) {
      throw fail(`This patch creates ${quote(path)}, which exists.`, 'Use "replace" for this file.');
    }
    const after = patchText(before ?? "", diff, path, patch);
    if (after && diff.newPath === undefined) {
      throw fail(`This patch deletes ${quote(path)}, which has other lines too.`, "Make the patch again.");
    }
    changed.set(path, diff.newPath === undefined ? undefined : after);
  }
  return changed;
}

import { CatalyzeError, type Place, quote } from "../../../core/diagnostics/problem.ts";

/** A unified diff, from a file of its own or from the lines of a manifest. */
export interface Patch {
  readonly text: string;
  /** Where a line of the text stands. The first is line 0. */
  placeOf(line: number): Place;
}

interface HunkLine {
  readonly mark: " " | "-" | "+";
  /** Ends in a line break, unless it is the last line of a file that has none. */
  readonly text: string;
}

export interface Hunk {
  /** The line of the patch that holds its `@@` header. */
  readonly header: number;
  /** Where its lines began in the old file and in the new one, from 0. */
  readonly oldStart: number;
  readonly newStart: number;
  readonly lines: readonly HunkLine[];
}

export interface FileDiff {
  /** The line of the patch that names the old file. */
  readonly header: number;
  /** Without their first folder, as for `patch -p1`. Absent where the file is created or deleted. */
  readonly oldPath?: string;
  readonly newPath?: string;
  readonly hunks: Hunk[];
}

const HUNK_HEADER = /^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/;
const UNSUPPORTED = /^(?:rename from |copy from |GIT binary patch|Binary files .* differ)/;
/** `diff -N` dates a file that is not there to the epoch, in local time. */
const EPOCH = /\s(?:1970-01-01|1969-12-31) \d\d:\d\d:00/;
const REMAKE = "Make the patch again with `git diff` or `diff -u`.";

/** Splits text into lines that keep their line breaks. */
export function splitLines(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** Git quotes a name that holds an accent, and writes its UTF-8 bytes in octal. */
function unquote(name: string): string {
  const bytes = Buffer.from(name)
    .toString("latin1")
    .replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
      code.length === 3 ? String.fromCharCode(Number.parseInt(code, 8)) : code,
    );
  return Buffer.from(bytes, "latin1").toString();
}

function readPath(line: string, place: () => Place): string | undefined {
  const field = line.slice(4).trim();
  const quoted = /^"((?:\\.|[^"\\])*)"/.exec(field);
  const name = quoted ? unquote(quoted[1]) : field.split(/\t| \d{4}-\d\d-\d\d /, 1)[0].trim();
  if (name === "/dev/null" || EPOCH.test(field)) return undefined;
  const parts = name.split(/[/\\]/).filter((part, i) => i > 0 && part !== "" && part !== ".");
  if (parts.length === 0 || parts.includes("..") || name.includes("\0")) {
    throw new CatalyzeError(`${quote(name)} does not name a file inside the source tree.`, {
      place: place(),
      remedy: 'Write "a/" or "b/" and then the path from the root of the tree, as `git diff` does.',
    });
  }
  return parts.join("/");
}

/** Reads the hunk whose header is line `header`, and tells the line that follows it. */
function readHunk(source: string[], header: number, patch: Patch): { hunk: Hunk; next: number } {
  const fail = (reason: string, line: number) =>
    new CatalyzeError(reason, { place: patch.placeOf(line), remedy: REMAKE });
  const numbers = HUNK_HEADER.exec(source[header]);
  if (!numbers) throw fail('A hunk must start like "@@ -10,7 +10,8 @@".', header);
  const [oldLine, oldCount, newLine, newCount] = numbers.slice(1).map((digits) => Number(digits ?? 1));
  const lines: HunkLine[] = [];
  let [oldLeft, newLeft] = [oldCount, newCount];
  let at = header + 1;
  for (; oldLeft > 0 || newLeft > 0; at++) {
    // Editors trim the lone space of an empty context line, and then the empty lines that end a file.
    const line = source[at] ?? (oldLeft === newLeft && oldLeft <= 3 ? "\n" : "");
    const [mark, text] = /^[\t\r\n]/.test(line) ? [" ", line] : [line[0], line.slice(1)];
    if (mark !== "+") oldLeft--;
    if (mark !== "-") newLeft--;
    if ((mark !== " " && mark !== "-" && mark !== "+") || oldLeft < 0 || newLeft < 0) {
      throw fail("This hunk does not have the lines that its header counts.", header);
    }
    const endsFile = source[at + 1]?.startsWith("\\");
    lines.push({ mark, text: endsFile ? text.slice(0, -1) : text });
    if (endsFile) at++;
  }
  // An empty range is numbered by the line before it.
  const start = (line: number, count: number) => (count === 0 ? line : line - 1);
  const hunk = { header, oldStart: start(oldLine, oldCount), newStart: start(newLine, newCount), lines };
  return { hunk, next: at };
}

/** Reads the diffs of a patch. Text around them, such as a commit message, is passed over. */
export function parsePatch(patch: Patch): FileDiff[] {
  const savedOnWindows = /^\+\+\+ [^\n]*\r\n/m.test(patch.text);
  const text = savedOnWindows ? patch.text.replaceAll("\r\n", "\n") : patch.text;
  const source = splitLines(text.endsWith("\n") ? text : `${text}\n`);
  const diffs: FileDiff[] = [];
  for (let at = 0; at < source.length; ) {
    const header = at;
    const current = diffs.at(-1);
    if (source[at].startsWith("--- ") && source[at + 1]?.startsWith("+++ ")) {
      const [oldPath, newPath] = [at++, at++].map((line) =>
        readPath(source[line], () => patch.placeOf(line)),
      );
      diffs.push({ header, oldPath, newPath, hunks: [] });
    } else if (current && source[at].startsWith("@@ ")) {
      const { hunk, next } = readHunk(source, header, patch);
      current.hunks.push(hunk);
      at = next;
    } else if (UNSUPPORTED.test(source[at++])) {
      throw new CatalyzeError("A patch can change text, but cannot rename a file or change a binary one.", {
        place: patch.placeOf(header),
        remedy: 'Use "replace" for this file, or make the patch with `git diff --no-renames`.',
      });
    }
  }
  const empty = diffs.find(({ hunks }) => hunks.length === 0);
  if (diffs.length === 0 || empty) {
    throw new CatalyzeError('This is not a unified diff, which has lines "---", "+++" and then "@@".', {
      place: patch.placeOf(empty?.header ?? 0),
      remedy: REMAKE,
    });
  }
  return diffs;
}

import fc from "fast-check";
import { expect, test } from "vitest";
import { applyPatch } from "../../../../cli/builder/patch/apply.ts";

// Where a test does not say otherwise, GNU patch 2.7.6 gives the same result.

/** One line for each character. */
const lines = (letters: string) => letters.replace(/./g, "$&\n");
const diff = (...rest: string[]) => ["--- a/f", "+++ b/f", ...rest, ""].join("\n");
const capitalD = diff("@@ -2,7 +2,7 @@", " a", " b", " c", "-d", "+D", " e", " f", " g");

function apply(text: string, files: Record<string, string>) {
  const patch = { text, placeOf: (line: number) => ({ file: "my.patch", line: line + 1 }) };
  return Object.fromEntries(applyPatch(patch, (path) => files[path]));
}

test.each([
  ["where it says", "0abcdefg1", "0abcDefg1"],
  ["at an offset", "0000abcdefg", "0000abcDefg"],
  ["with a fuzz of 1", "0xbcdefy1", "0xbcDefy1"],
  ["with a fuzz of 2, keeping the file's own context", "0xycdezw1", "0xycDezw1"],
  ["to a far exact match before a near fuzzy one", "0xbcdefyabcdefg", "0xbcdefyabcDefg"],
  ["to the nearer of two matches", "abcdefgabcdefg", "abcDefgabcdefg"],
])("a hunk applies %s", (_, before, after) => {
  expect(apply(capitalD, { f: lines(before) })).toEqual({ f: lines(after) });
});

test("of two matches equally far away, the later one wins", () => {
  expect(apply(diff("@@ -2 +2 @@", "-a", "+A"), { f: lines("a0a") }).f).toBe(lines("a0A"));
});

test("a hunk is looked for at the offset of the one before it", () => {
  const two = diff("@@ -1 +1 @@", "-a", "+A", "@@ -3 +3 @@", "-b", "+B");
  expect(apply(two, { f: lines("00abb") }).f).toBe(lines("00AbB"));
});

test("a hunk with no context after it belongs at the end of the file", () => {
  const append = diff("@@ -1,3 +1,4 @@", " a", " b", " c", "+d");
  expect(apply(append, { f: lines("abcabc") }).f).toBe(lines("abcabcd"));
});

test("a missing last line break is kept or added as the patch says", () => {
  const bare = "\\ No newline at end of file";
  expect(apply(diff("@@ -1 +1 @@", "-a", bare, "+b"), { f: "a" }).f).toBe("b\n");
  expect(apply(diff("@@ -1 +1 @@", "-a", "+b", bare), { f: "a\n" }).f).toBe("b");
});

test("one patch creates, changes and deletes files, with git's quoted names and a message before them", () => {
  const patch = [
    "Subject: tidy\n---",
    '--- /dev/null\n+++ "b/caf\\303\\251.txt"\n@@ -0,0 +1 @@\n+new',
    "--- a/my file.orig\t2020-01-01 10:00:00\n+++ b/my file\t2020-01-01 10:00:01\n@@ -1 +1 @@\n-a\n+b",
    "--- a/old\n+++ /dev/null\n@@ -1 +0,0 @@\n-gone",
  ].join("\n");
  expect(apply(patch, { "my file": "a\n", old: "gone\n" })).toStrictEqual({
    "café.txt": "new\n",
    "my file": "b\n",
    old: undefined,
  });
});

test("empty context lines that an editor trimmed still count", () => {
  expect(apply(diff("@@ -1,3 +1,3 @@", "", "-a", "+b"), { f: "\na\n\n" }).f).toBe("\nb\n\n");
});

test("a patch saved on Windows fits, and so does a file saved there, which GNU patch refuses", () => {
  const windows = (text: string) => text.replaceAll("\n", "\r\n");
  expect(apply(windows(capitalD), { f: lines("0abcdefg") }).f).toBe(lines("0abcDefg"));
  expect(apply(capitalD, { f: windows(lines("0abcdefg")) }).f).toBe(windows(lines("0abcDefg")));
});

test.each([
  [capitalD, "0xyzdefg1", 'my.patch:3  This hunk does not fit "f".'],
  [capitalD, "0abcDefg1", 'my.patch:3  This hunk seems to be applied already to "f".'],
  [diff("@@ -3 +3 @@", "-c", "+C", "@@ -1 +1 @@", "-a", "+A"), "abc", "my.patch:6  This hunk does not fit"],
  [diff("@@ -1,9 +1,9 @@", "-a", "+A"), "a", "my.patch:3  This hunk does not have the lines"],
  [diff("@@ one @@"), "a", "my.patch:3  A hunk must start like"],
  [capitalD.replaceAll("/f", "/g"), "a", 'my.patch:1  This patch changes "g", which is not among'],
  [capitalD.replaceAll("/f", "/../f"), "a", 'my.patch:1  "a/../f" does not name a file inside'],
  ["--- /dev/null\n+++ b/f\n@@ -0,0 +1 @@\n+a", "a", 'creates "f", which exists'],
  ["--- a/f\n+++ /dev/null\n@@ -1 +0,0 @@\n-a", "ab", 'deletes "f", which has other lines'],
  ["diff --git a/f b/g\nrename from f\nrename to g", "a", "my.patch:2  A patch can change text, but"],
  ["just words", "a", "my.patch:1  This is not a unified diff"],
])("a patch that cannot be applied is refused at its line (%#)", (patch, file, message) => {
  expect(() => apply(patch, { f: lines(file) })).toThrow(message);
});

test("lines added above and below a hunk never change what it does", () => {
  const digits = fc.stringMatching(/^\d{0,30}$/);
  const moved = fc.property(digits, digits, (above, below) => {
    expect(apply(capitalD, { f: lines(`${above}abcdefg${below}`) }).f).toBe(lines(`${above}abcDefg${below}`));
  });
  fc.assert(moved, { seed: 1 });
});

import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Files } from "../tree/files.ts";
import { remembered } from "../tree/grouping.ts";
import { isCode } from "../tree/relative.ts";
import { isFile, type Package, packageAround } from "../tree/root.ts";

const NOTICE_FILE = /^(licen[cs]e|copying|copyright|notice|unlicense)([-.]|$)/i;

function noticeOf({ folder, json: { name, version, license } }: Package): string {
  const paths = readdirSync(folder)
    .filter((file) => NOTICE_FILE.test(file))
    .sort()
    .map((file) => join(folder, file));
  const texts = paths.filter(isFile).map((path) => readFileSync(path, "utf8").trim());
  if (texts.length === 0 && typeof license !== "string") return "";
  const title = [name, version, typeof license === "string" && `(${license})`].filter(Boolean).join(" ");
  return [title, ...texts].join("\n\n");
}

/** The comments that minifiers are asked to keep. */
function legalComments(text: string): string[] {
  if (!/\/[*/]!|@license|@preserve/.test(text)) return [];
  const comments = text.match(/^[ \t]*(\/\*[\s\S]*?\*\/|\/\/.*)/gm) ?? [];
  return comments
    .map((comment) => comment.trim())
    .filter((comment) => /^\/[*/]!|@license|@preserve/.test(comment));
}

/** The licence of each package that went into a bundle, and the legal comments of its files. Empty if there are none. */
export function licenceNotices(files: Files, bundled: readonly string[]): string {
  const byFolder = new Map<string, Package | undefined>();
  for (const folder of bundled.map((file) => dirname(join(files.root.folder, file)))) {
    remembered(byFolder, folder, () => packageAround(folder));
  }
  const packages = new Map([...byFolder.values()].flatMap((found) => (found ? [[found.folder, found]] : [])));
  const comments = bundled.filter(isCode).flatMap((file) => legalComments(files.text(file)));
  const notices = [[...packages.values()].map(noticeOf), comments].flatMap((group) =>
    [...new Set(group)].sort(),
  );
  return notices
    .filter(Boolean)
    .map((notice) => `${notice}\n`)
    .join(`\n${"-".repeat(80)}\n\n`);
}

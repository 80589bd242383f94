import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isRecord } from "../../../core/text/json.ts";
import { ts } from "../tree/compiler.ts";
import type { Files } from "../tree/files.ts";
import { remembered } from "../tree/grouping.ts";
import type { Site } from "../tree/outline.ts";
import { isCode } from "../tree/relative.ts";
import { isFile, type Package, packageAround } from "../tree/root.ts";
import { descend, parse } from "../tree/syntax.ts";

const NOTICE_FILE =
  /^(\w+[-_.])?(licen[cs]es?|copying|copyright|notices?|unlicense|third[-_]?party[-_]?\w*)([-_.]|$)/i;
const LEGAL = /^\/[*/]!|@(license|preserve|copyright)\b|SPDX-/;

/** A notice may be a folder of them, as `LICENSES/` is. */
function noticeFiles(folder: string): string[] {
  const names = readdirSync(folder).filter(
    (name) => NOTICE_FILE.test(name) && !/\.([cm]?[jt]sx?|json|map)$/.test(name),
  );
  return names.sort().flatMap((name) => {
    const path = join(folder, name);
    if (isFile(path)) return path;
    const isFolder = /^licen[cs]es?$/i.test(name) && existsSync(path);
    return isFolder
      ? readdirSync(path)
          .sort()
          .map((inner) => join(path, inner))
          .filter(isFile)
      : [];
  });
}

function noticeOf({ folder, json: { name, version, license, licenses } }: Package): string {
  const texts = noticeFiles(folder).map((path) => readFileSync(path, "utf8").trim());
  // Older packages write `{ "type": "MIT" }`, or a list of those.
  const kinds = [license, licenses]
    .flat()
    .map((item) => (isRecord(item) ? item.type : item))
    .filter((kind) => typeof kind === "string");
  if (texts.length + kinds.length === 0) return "";
  const title = [name, version, kinds.length > 0 && `(${kinds.join(", ")})`].filter(Boolean).join(" ");
  return [title, ...texts].join("\n\n");
}

/** The comments that minifiers are asked to keep, wherever they stand. Lines of `//` that follow each other are one. */
function legalComments(file: string, text: string): string[] {
  if (!/\/[*/]!|@(license|preserve|copyright)|SPDX-/.test(text)) return [];
  const literals: Site[] = [];
  descend(parse(file, text), (node) => {
    if (ts.isLiteralExpression(node) || ts.isTemplateLiteralToken(node))
      literals.push({ start: ts.isJsxText(node) ? node.pos : node.getStart(), end: node.end });
    return true;
  });
  literals.sort((a, b) => a.start - b.start);
  const between = [...literals, undefined].map((next, at) =>
    text.slice(literals[at - 1]?.end ?? 0, next?.start),
  );
  const comments = between.flatMap(
    (code) => code.match(/\/\*[\s\S]*?\*\/|\/\/.*(?:\r?\n[ \t]*\/\/.*)*/g) ?? [],
  );
  return comments.filter((comment) => LEGAL.test(comment) || /\n\s*\/\/!/.test(comment));
}

/** The files whose notices a bundle must carry. A dependency's index adds no bytes, but is where its banner stands. */
export function filesBundled(files: Files, bytes: ReadonlyMap<string, number>): string[] {
  const packageOf = (file: string) =>
    /^node_modules\/(@[^/]+\/)?[^/]+/.exec(files.reported(file))?.[0] ?? file;
  const present = new Set([...bytes.keys()].filter((file) => bytes.get(file)).map(packageOf));
  return [...bytes.keys()].filter((file) => files.holds(file) || present.has(packageOf(file)));
}

/** The licence of each package that went into a bundle, and the legal comments of its files. Empty if there are none. */
export function licenceNotices(files: Files, bundled: readonly string[]): string {
  const byFolder = new Map<string, Package | undefined>();
  for (const folder of bundled.map((file) => dirname(join(files.root.folder, file)))) {
    remembered(byFolder, folder, () => packageAround(folder));
  }
  const packages = new Map([...byFolder.values()].flatMap((found) => (found ? [[found.folder, found]] : [])));
  const comments = bundled.filter(isCode).flatMap((file) => legalComments(file, files.text(file)));
  const notices = [[...packages.values()].map(noticeOf), comments].flatMap((group) =>
    [...new Set(group)].sort(),
  );
  return notices
    .filter(Boolean)
    .map((notice) => `${notice}\n`)
    .join(`\n${"-".repeat(80)}\n\n`);
}

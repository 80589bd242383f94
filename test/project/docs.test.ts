import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { projectRoot } from "../support/catalyze.ts";

const PAGES = [
  ...readdirSync(`${projectRoot}docs`, { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
  "examples/README.md",
];

const proseOf = (page) => readFileSync(projectRoot + page, "utf8").replace(/^```.*?^```/gms, "");

/** As GitHub makes them. */
function anchorsOf(page) {
  const headings = proseOf(page).match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

function linksOf(page) {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, "");
  return Array.from(prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g), ([, path, anchor]) => ({
    file: path ? posix.join(posix.dirname(page), path) : page,
    anchor,
  }));
}

test("the README links to every page", () => {
  expect(linksOf("README.md").map(({ file }) => file)).toEqual(expect.arrayContaining(PAGES));
});

test("the reference of the native calls names every function and constant of each language", () => {
  const read = (path) => readFileSync(projectRoot + path, "utf8");
  const native = (path) => read(`core/adaptors/native/${path}`);
  const header = native("include/catalyze.h").replace(/\/\*.*?\*\/|^#.*?$/gms, "");
  const names = [
    header.match(/\b[a-z_]+(?=\()|(?<=CATALYZE_)\w+/g),
    native("fortran/catalyze.f90")
      .match(/(?<=^ {2}public :: ).*/gm)
      .flatMap((line) => line.split(", ")),
    native("python/catalyze.py").match(/(?<=^def )[a-z]\w*/gm),
  ].flat();
  const code = read("docs/reference/native-calls.md").match(/^```.*?^```|`[^`\n]+`/gms);
  const documented = new Set(code.join(" ").replaceAll("CATALYZE_", "").match(/\w+/g));
  expect(names.length).toBeGreaterThan(150);
  expect(names.filter((name) => !documented.has(name))).toEqual([]);
});

test("every link leads to a file, and to a heading that it has", () => {
  const leadsNowhere = ({ file, anchor }) =>
    !existsSync(projectRoot + file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
  const links = ["README.md", ...PAGES].flatMap((page) => linksOf(page).map((link) => ({ page, ...link })));
  expect(links.filter(({ anchor }) => anchor).length).toBeGreaterThan(100);
  expect(links.filter(leadsNowhere)).toEqual([]);
});

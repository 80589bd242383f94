import { CatalyzeError, quote } from "../../../../core/diagnostics/problem.ts";
import type { BuildOption, Edition } from "../../manifest/edition.ts";

/** CMake would read a semicolon as the end of a list's item. */
function listItem(text: string): string {
  return text.replaceAll(";", "\\;");
}

function cmakeArgument(text: string): string {
  return /^[\w./+-]+$/.test(text) ? text : `"${listItem(text.replace(/[\\"$@]/g, "\\$&"))}"`;
}

function shellWord(text: string): string {
  return /^[\w./+:=-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** `<Edition>.catalyst.cmake`, which a module's CMakeLists.txt includes to learn what to compile. */
export function sourceList(classes: readonly string[]): string {
  const lines = classes.map((name) => `  ${cmakeArgument(`${name}.cxx`)}\n`);
  return `list(APPEND Module_SRCS\n${lines.join("")}  )\n`;
}

function wrappedModules(editions: readonly Edition[], key: "cswrap" | "pythonwrap"): string {
  const wrapped = editions.flatMap(({ modules }) => modules).filter((module) => module[key]);
  const names = wrapped.map(({ name, place }) => {
    if (name && !name.includes("\0")) return listItem(name);
    throw new CatalyzeError(`This module has ${quote(key)}, but no "name" to be wrapped under.`, {
      place,
      remedy: "Give the name that its module.cmake passes to vtk_module().",
    });
  });
  return [...new Set(names)].sort().join(";");
}

function definition({ name, type, value, place }: BuildOption): string {
  const text = typeof value === "boolean" ? (value ? "ON" : "OFF") : String(value);
  if (/^$|[:="\p{Cc}]/u.test(name) || /[\0\r\n]/.test(text)) {
    throw new CatalyzeError(`CMake's cache cannot hold the option ${quote(name)} as it is written.`, {
      place,
      remedy: 'Keep the value to one line, and the name free of colons, quotes and "=".',
    });
  }
  return `-D${name}:${type}=${text}`;
}

/** `cmake.sh`, which configures the tree with the editions' options. The last edition to set one wins. */
export function configureScript(editions: readonly Edition[], version: string | undefined): string {
  const lists = [
    ["PARAVIEW_CS_MODULES", wrappedModules(editions, "cswrap")],
    ["VTK_WRAP_PYTHON_MODULES", wrappedModules(editions, "pythonwrap")],
  ];
  const options = new Map(lists.map(([name, value]) => [name, `-D${name}:STRING=${value}`]));
  if (version) options.set("PARAVIEW_GIT_DESCRIBE", `-DPARAVIEW_GIT_DESCRIBE=${version}`);
  for (const option of editions.flatMap(({ options }) => options))
    options.set(option.name, definition(option));
  return [
    "#!/bin/sh",
    "# Usage: cmake.sh [--cmake=PROGRAM] [OPTION...] SOURCE_FOLDER",
    "program=cmake",
    'case "$1" in --cmake=*)',
    `  program="\${1#*=}"`,
    "  shift",
    "esac",
    'exec "$program" --no-warn-unused-cli \\',
    ...[...options.values()].sort().map((option) => `  ${shellWord(option)} \\`),
    '  "$@"\n',
  ].join("\n");
}

import { type Dirent, readdirSync } from "node:fs";
import { MARKER } from "../emit/output-folder.ts";

/** What a folder holds, apart from git's files. The output of an earlier build is no part of a tree. */
export function entriesOf(folder: string): Dirent[] | undefined {
  const entries = readdirSync(folder, { withFileTypes: true });
  if (entries.some(({ name }) => name === MARKER)) return undefined;
  return entries.filter(({ name }) => !name.startsWith(".git"));
}

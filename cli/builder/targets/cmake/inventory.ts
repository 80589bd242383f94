// Lists every file of a tree with its length, for the report. That is more work than the build itself.
import { execFile } from "node:child_process";
import { lstatSync } from "node:fs";
import { resolve } from "node:path";
import { promisify } from "node:util";
import { MARKER } from "../../disk/output-folder.ts";
import { entriesOf } from "../../manifest/contents.ts";
import type { DroppedFile } from "../measurement.ts";

/** GNU find takes half of Node's time for it, and works while the build goes on. */
async function inventoryByFind(tree: string): Promise<DroppedFile[]> {
  const words = ["-H", resolve(tree), "-mindepth", "1", "-name", ".git*", "-prune", "-o", "-type", "f"];
  const { stdout } = await promisify(execFile)("find", [...words, "-printf", "%s %P\\0"], {
    maxBuffer: Number.POSITIVE_INFINITY,
  });
  const files = stdout
    .split("\0")
    .slice(0, -1)
    .map((line) => ({ path: line.slice(line.indexOf(" ") + 1), bytes: Number.parseInt(line, 10) }));
  const outputs = files
    .filter(({ path }) => path.endsWith(`/${MARKER}`))
    .map(({ path }) => path.slice(0, -MARKER.length));
  return files.filter(({ path }) => !outputs.some((folder) => path.startsWith(folder)));
}

function inventoryByWalk(tree: string): DroppedFile[] {
  const files: DroppedFile[] = [];
  const folders = [""];
  for (const folder of folders) {
    try {
      for (const entry of entriesOf(`${tree}/${folder}`) ?? []) {
        const path = folder + entry.name;
        if (entry.isDirectory()) folders.push(`${path}/`);
        if (entry.isFile()) files.push({ path, bytes: lstatSync(`${tree}/${path}`).size });
      }
    } catch (error) {
      // A folder that is locked, or has just gone, stops only a build that takes files from it.
      if (!/^(EACCES|EPERM|ENOENT)$/.test((error as NodeJS.ErrnoException).code ?? "")) throw error;
    }
  }
  return files;
}

/** Another `find`, or one that meets a folder it cannot read, fails and leaves the work to Node. */
export function inventory(tree: string): Promise<DroppedFile[]> {
  return inventoryByFind(tree).catch(() => inventoryByWalk(tree));
}

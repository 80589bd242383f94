// Lists every file of a tree with its length. That takes as long as the build, so it has a thread of its own.
import { lstatSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import { entriesOf } from "../../manifest/folder-entries.ts";

const root: string = workerData;
const paths: string[] = [];
const lengths: number[] = [];
const folders = [""];

for (const folder of folders) {
  try {
    for (const entry of entriesOf(`${root}/${folder}`) ?? []) {
      const path = folder + entry.name;
      if (entry.isDirectory()) folders.push(`${path}/`);
      if (!entry.isFile()) continue;
      lengths.push(lstatSync(`${root}/${path}`).size);
      paths.push(path);
    }
  } catch (error) {
    // A folder that is locked, or has just gone, stops only a build that takes files from it.
    if (!/^(EACCES|EPERM|ENOENT)$/.test((error as NodeJS.ErrnoException).code ?? "")) throw error;
  }
}

// Two lists cross to the other thread several times faster than an object for each file.
parentPort?.postMessage({ paths, lengths });

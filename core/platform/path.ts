// A bundle repeats an import of Node's for each file that has one, so the files of most runtimes share this one.
export { basename, dirname, relative, resolve } from "node:path";

// A bundle repeats an import of Node's for each file that has one, so the files that most runtimes hold share this.
import { builtIn } from "./built-in.ts";

export const { basename, dirname, relative, resolve } = builtIn("path");

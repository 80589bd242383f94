import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readTextFile } from "../../../../core/text/json-file.ts";

/** ParaView's version for cmake.sh: from git's tags, or else from a release's version.txt. */
export function versionOf(tree: string): Promise<string | undefined> {
  const file = join(tree, "version.txt");
  const stated = existsSync(file) ? `v${readTextFile(file).trim()}` : undefined;
  if (!existsSync(join(tree, ".git"))) return Promise.resolve(stated);
  // Naming the git folder keeps git from describing a checkout that merely holds the tree.
  const words = ["--git-dir", join(tree, ".git"), "describe"];
  return new Promise((resolve) => {
    execFile("git", words, (error, printed) => resolve(error ? stated : printed.trim()));
  });
}

import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readTextFile } from "../../../core/text/json-file.ts";

function describeCheckout(tree: string): Promise<string | undefined> {
  // Naming the git folder keeps git from describing a checkout that merely holds the tree.
  const words = ["--git-dir", join(tree, ".git"), "describe"];
  return new Promise((resolve) => {
    execFile("git", words, (error, printed) => resolve(error ? undefined : printed.trim()));
  });
}

/** ParaView's version for cmake.sh: from git's tags, or else from a release's version.txt. */
export async function versionOf(tree: string): Promise<string | undefined> {
  const described = existsSync(join(tree, ".git")) && (await describeCheckout(tree));
  if (described) return described;
  const file = join(tree, "version.txt");
  return existsSync(file) ? `v${readTextFile(file).trim()}` : undefined;
}

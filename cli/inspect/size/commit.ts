// The files of another commit, in a folder of their own. The repository and its work tree are only read.
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { quote } from "../../../core/diagnostics/problem.ts";
import { realPath } from "../../builder/disk/paths.ts";
import { attempt, outputOf } from "./programs.ts";

export interface Commit {
  /** As the user named it. */
  readonly ref: string;
  readonly id: string;
  /** The top of the work tree. */
  readonly top: string;
}

export function findCommit(ref: string, folder: string): Commit {
  const git = (...words: string[]) => attempt("git", ["rev-parse", ...words], { cwd: folder });
  const top = outputOf(
    git("--show-toplevel"),
    "--against needs a git repository.",
    "Commit the list of builds to one, or leave out --against.",
  );
  const id = outputOf(
    git("--verify", "--quiet", "--end-of-options", `${ref}^{commit}`),
    `${quote(ref)} is not a commit of this repository.`,
    "Check the name. A shallow clone, as CI makes by default, must `git fetch` it first.",
  );
  return { ref, id: id.trim(), top: realPath(top.replace(/\r?\n$/, "")) };
}

/** Writes the files of a commit into a new folder, with those of the submodules that the work tree has. */
export function checkOut({ ref, id, top }: Commit, folder: string): void {
  mkdirSync(folder, { recursive: true });
  const env = { GIT_INDEX_FILE: `${folder}.catalyze-index` };
  const git = (...words: string[]) =>
    outputOf(
      attempt("git", ["-c", "core.sparseCheckout=false", ...words], { cwd: top, env }),
      `The files of ${quote(ref)} cannot be read.`,
      "Fetch that commit and its submodules in full.",
    );
  git("read-tree", "--no-recurse-submodules", id);
  git("checkout-index", "--all", `--prefix=${folder}/`);
  const entries = git("ls-files", "--stage", "-z").split("\0");
  rmSync(env.GIT_INDEX_FILE);
  for (const [, inner, path] of entries.map((entry) => /^160000 (\w+) \d\t(.*)$/s.exec(entry) ?? [])) {
    if (path && existsSync(join(top, path, ".git")))
      checkOut({ ref, id: inner, top: join(top, path) }, join(folder, path));
  }
}

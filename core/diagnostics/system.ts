import { CatalyzeError, isCatalyzeError } from "./problem.ts";

const DENIED = ["permission denied", "Check the permissions, or choose another place."];
const FULL = ["no space is left", "Free some space, or write somewhere else."];

const EXPLANATIONS: Record<string, string[] | undefined> = {
  ENOENT: ["there is no such file", "Check the path."],
  EISDIR: ["it is a folder", "Name a file."],
  ENOTDIR: ["a part of its path is not a folder", "Check the path."],
  EACCES: DENIED,
  EPERM: DENIED,
  EROFS: DENIED,
  ENOSPC: FULL,
  EDQUOT: FULL,
};

/** Puts an error of the operating system in the user's terms. */
export function fileProblem(error: unknown, verb: "read" | "write", file: string): CatalyzeError {
  if (isCatalyzeError(error)) return error;
  const { code = "", message } = error as NodeJS.ErrnoException;
  const [reason, remedy] = EXPLANATIONS[code] ?? [message];
  return new CatalyzeError(`Cannot ${verb} this file: ${reason}.`, { place: { file }, remedy, cause: error });
}

// Paths as people type them. Backslashes, another letter case, and an accent in one character or two all work on the
// system where a path was first written, and mean the same here.
import { existsSync, readdirSync } from "node:fs";
import { isAbsolute, join, posix } from "node:path";

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

function spelled(folder: string, path: string, fold: (name: string) => string): string {
  return path.split("/").reduce((parent, name) => {
    const names = namesIn(join(folder, parent));
    const alike = names.includes(name) ? [] : names.filter((other) => fold(other) === fold(name));
    return posix.join(parent, alike.length === 1 ? alike[0] : name);
  }, ".");
}

/** A path in `folder`, with its accents in the form that the disk has, as far as it exists. */
export function accentedAsOnDisk(folder: string, path: string): string {
  return path.normalize("NFC") === path.normalize("NFD")
    ? path
    : spelled(folder, path, (name) => name.normalize());
}

/** The same, in the disk's letter case too if there is exactly one such file or folder. */
export function spelledAsOnDisk(folder: string, path: string): string {
  const accented = accentedAsOnDisk(folder, path);
  // Windows and macOS find a file in any case, so there only a listing tells how it is spelled.
  if (process.platform === "linux" && existsSync(join(folder, accented))) return accented;
  const found = spelled(folder, path, (name) => name.normalize().toLowerCase());
  return existsSync(join(folder, found)) ? found : accented;
}

/** The path of something to write. */
export function typedOutput(given: string): string {
  return existsSync(given) ? given : given.replaceAll("\\", "/");
}

/** The path of something to read. One that leads nowhere stays as it was typed, for the message. */
export function typedPath(given: string): string {
  if (given === "" || existsSync(given)) return given;
  const slashed = typedOutput(given);
  const found = isAbsolute(slashed)
    ? `/${spelledAsOnDisk("/", slashed.slice(1))}`
    : spelledAsOnDisk(".", slashed);
  return existsSync(found) ? found : given;
}

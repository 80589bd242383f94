import { fileURLToPath } from "node:url";

/** A file or folder of the installed package. This module lies two folders deep both in cli/ and in dist/. */
export function installed(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

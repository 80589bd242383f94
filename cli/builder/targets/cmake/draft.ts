import { constants, copyFileSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import { CatalyzeError, type Place, quote } from "../../../../core/diagnostics/problem.ts";
import type { Found } from "../../manifest/contents.ts";
import type { KeptFile } from "../measurement.ts";

export interface DraftFile {
  readonly because: string;
  /** The file that it is copied from, or whose permissions it keeps. */
  readonly source?: string;
  /** Present if it was changed or generated. */
  readonly content?: Buffer;
  readonly executable?: boolean;
}

/** The tree to be written. It is put together in memory, so that a fault shows before anything is copied. */
export class Draft {
  readonly files = new Map<string, DraftFile>();
  readonly folders = new Set(["."]);

  addFolder(path: string, place?: Place): void {
    if (this.folders.has(path)) return;
    if (this.files.has(path)) throw clash(path, place);
    this.addFolder(posix.dirname(path), place);
    this.folders.add(path);
  }

  addFile(path: string, file: DraftFile, place?: Place): void {
    if (this.folders.has(path)) throw clash(path, place);
    this.addFolder(posix.dirname(path), place);
    this.files.set(path, file);
  }

  addCopies(found: readonly Found[], because: string, place: Place): void {
    for (const { path, source, isFolder } of found) {
      if (isFolder) this.addFolder(path, place);
      else this.addFile(path, { because, source }, place);
    }
  }

  read(path: string): Buffer | undefined {
    const file = this.files.get(path);
    return file?.content ?? (file?.source === undefined ? undefined : readFileSync(file.source));
  }

  write(out: string): KeptFile[] {
    // A folder always comes after its parent.
    for (const folder of this.folders) if (folder !== ".") mkdirSync(`${out}/${folder}`);
    return Array.from(this.files, ([path, file]) => {
      writeFile(`${out}/${path}`, file);
      return { path, bytes: statSync(`${out}/${path}`).size, because: file.because };
    });
  }
}

function writeFile(target: string, { source, content, executable }: DraftFile): void {
  if (content)
    writeFileSync(target, content, { mode: executable ? 0o777 : source ? statSync(source).mode : 0o666 });
  // Without this flag Node truncates the new file first, which doubles the time on ext4.
  else if (source) copyFileSync(source, target, constants.COPYFILE_EXCL);
}

function clash(path: string, place?: Place): CatalyzeError {
  return new CatalyzeError(`${quote(path)} would be both a file and a folder.`, {
    place,
    remedy: "Rename one of the two, or leave it out.",
  });
}

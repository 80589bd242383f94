import { CatalyzeError } from "../../diagnostics/problem.ts";
import { builtIn } from "../../platform/built-in.ts";
import { writeAt } from "../output-file.ts";

const fs = builtIn("fs");

/** Why an existing file is not written to. */
export function leftAlone(file: string, reason: string): CatalyzeError {
  return new CatalyzeError(`${reason}, so it is left as it is.`, {
    place: { file },
    remedy: "Move it away, or give the writer another fileName.",
  });
}

/** An open file, which hands out room at its end. */
export class Space {
  readonly path: string;
  /** All from this address on is free. */
  end = 0;
  #descriptor?: number;

  constructor(path: string, flags: "r+" | "w+") {
    this.path = path;
    this.#descriptor = fs.openSync(path, flags);
  }

  get descriptor(): number {
    this.#descriptor ??= fs.openSync(this.path, "r+");
    return this.#descriptor;
  }

  allocate(length: number): number {
    this.end += length;
    return this.end - length;
  }

  write(bytes: Uint8Array, address: number): void {
    writeAt(this.descriptor, bytes, address);
  }

  /** Returns their address. */
  append(bytes: Uint8Array): number {
    const address = this.allocate(bytes.length);
    this.write(bytes, address);
    return address;
  }

  read(address: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    for (let done = 0; done < length; ) {
      const count = fs.readSync(this.descriptor, bytes, done, length - done, address + done);
      if (count === 0) throw leftAlone(this.path, "This file was cut short");
      done += count;
    }
    return bytes;
  }

  /** A network file system sends what it holds, and reports a full disk, only now. The next use opens the file again. */
  close(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = undefined;
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

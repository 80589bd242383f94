// The private file through which a simulation finds its server, whichever of them starts first.
import type * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileProblem } from "../diagnostics/system.ts";
import { makeFolder } from "../io/output-file.ts";
import { builtIn } from "../platform/built-in.ts";

export interface Rendezvous {
  /** Where the simulation connects to. */
  readonly host: string;
  readonly port: number;
  readonly token: string;
}

/** 128 random bits, as 32 hexadecimal digits. */
export function newToken(): string {
  return builtIn("crypto").randomBytes(16).toString("hex");
}

/** The file that is given, else the one that CATALYZE_LIVE names, else ~/.catalyze/live.json. */
export function rendezvousFile(given?: string): string {
  const named = process.env.CATALYZE_LIVE?.replace(/^([01]|true|false|on|off|yes|no)$/i, "");
  return resolve(given || named || join(builtIn("os").homedir(), ".catalyze", "live.json"));
}

/**
 * Gives nothing while there is no such file, and throws an `Error` that says why one cannot be trusted.
 * A worker runs this function from its text, so it must name nothing outside itself.
 */
export function readRendezvous(file: string, system: typeof fs): Rendezvous | undefined {
  const LONGEST_FILE = 4096;
  if (!system.existsSync(file)) return undefined;
  // Judged by its descriptor, so that it cannot be swapped in between. A pipe must not block the opening.
  const descriptor = system.openSync(file, system.constants.O_RDONLY | system.constants.O_NONBLOCK);
  let text = "";
  try {
    const found = system.fstatSync(descriptor);
    const user = process.geteuid?.();
    if (user !== undefined && found.uid !== user) throw new Error("It belongs to another user.");
    if (user !== undefined && found.mode & 0o077) throw new Error("Others can read or write it.");
    if (found.isFile() && found.size <= LONGEST_FILE) text = system.readFileSync(descriptor, "utf8");
  } finally {
    system.closeSync(descriptor);
  }
  try {
    const { host, port, token } = JSON.parse(text.trim());
    const isPort = Number.isInteger(port) && port > 0 && port < 65_536;
    if (host && typeof host === "string" && isPort && /^[\da-f]{32}$/.test(token))
      return { host, port, token: String(token) };
  } catch {
    // The parser's message might quote the token.
  }
  throw new Error("It does not hold a host, a port and a token.");
}

/** Writes the file for its owner alone. Returns the function that removes it, unless a later server has taken it over. */
export function publishRendezvous(file: string, rendezvous: Rendezvous): () => void {
  const files = builtIn("fs");
  const draft = `${file}.${newToken()}.tmp`;
  try {
    makeFolder(dirname(file), 0o700);
    files.writeFileSync(draft, `${JSON.stringify(rendezvous)}\n`, { mode: 0o600, flag: "wx" });
    files.renameSync(draft, file);
  } catch (error) {
    if (files.existsSync(draft)) files.rmSync(draft);
    throw fileProblem(error, "write", file);
  }
  return () => {
    try {
      if (readRendezvous(file, files)?.token === rendezvous.token) files.rmSync(file);
    } catch {
      // Whatever is there now is not this server's.
    }
  };
}

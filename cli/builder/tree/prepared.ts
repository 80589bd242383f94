// Results for our own tree that are worked out when we are packaged, since loading the compiler takes longer than
// the rest of a build. Each is found by all that it was made from, so a changed file is simply worked out again.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import { installed } from "../../host/installed.ts";

const FILE = installed("dist/prepared.bin");

let results: Map<string, Buffer> | undefined;
let isRecording = false;

function load(): Map<string, Buffer> {
  try {
    return deserialize(readFileSync(FILE));
  } catch {
    // It is not there yet, or a newer Node wrote it.
    return new Map();
  }
}

function keyOf(inputs: readonly string[]): string {
  return createHash("sha256").update(inputs.join("\0")).digest("base64");
}

/** The result that was prepared from these inputs, if there is one. */
export function findPrepared<Result>(inputs: readonly string[]): Result | undefined {
  results ??= load();
  const stored = results.get(keyOf(inputs));
  return stored && deserialize(stored);
}

/** Gives back `result`, which is plain data and depends on `inputs` alone. While we are packaged, it is also kept. */
export function offerPrepared<Result>(inputs: readonly string[], result: Result): Result {
  if (isRecording) results?.set(keyOf(inputs), serialize(result));
  return result;
}

export function prepared<Result>(inputs: readonly string[], make: () => Result): Result {
  return findPrepared(inputs) ?? offerPrepared(inputs, make());
}

/** Stores every result that `work` comes to. */
export async function recordPrepared(work: () => Promise<void>): Promise<void> {
  results = new Map();
  isRecording = true;
  await work();
  isRecording = false;
  writeFileSync(FILE, serialize(results));
}

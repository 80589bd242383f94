import type { KeptFile } from "../targets/measurement.ts";

/** A file and those that brought it in, back to the one that was asked for. */
export function chainOf(path: string, files: ReadonlyMap<string, KeptFile>): KeptFile[] {
  const chain = new Set<KeptFile>();
  for (let file = files.get(path); file && !chain.has(file); file = files.get(file.via ?? ""))
    chain.add(file);
  return [...chain];
}

/** Why a file is in, on one line: its own reason, and that of the file at the root of its chain. */
export function reasonFor(path: string, files: ReadonlyMap<string, KeptFile>): string {
  const [file, ...above] = chainOf(path, files);
  const root = above.at(-1);
  if (!root) return file?.because ?? "no longer in";
  return `${file.because}, ${above.length > 1 ? `for ${root.path}, ` : ""}which is ${root.because}`;
}

// What differs between the files of two builds, without the noise.
import { posix } from "node:path";
import { byPath } from "../disk/by-path.ts";
import type { DroppedFile } from "../targets/measurement.ts";
import { addTo } from "../tree/grouping.ts";
import type { Baseline } from "./baseline.ts";
import type { Change, Report } from "./report.ts";

export interface Changes {
  /** The greatest growth first. */
  readonly changes: readonly Change[];
  /** The other files that changed, and their growth together. */
  readonly minorChanges: { readonly files: number; readonly growth: number };
}

/** For each new path, the file that had its name in another folder and is now nowhere in the tree. */
function moves(baseline: Baseline, report: Report): Map<string, DroppedFile> {
  const now = new Set([...report.files, ...report.dropped].map(({ path }) => path));
  const then = new Set([...baseline.files.map(({ path }) => path), ...baseline.dropped]);
  const gone = new Map<string, DroppedFile[]>();
  for (const file of baseline.files) if (!now.has(file.path)) addTo(gone, posix.basename(file.path), file);
  const pairs = report.files
    .filter(({ path }) => !then.has(path))
    .flatMap((file) =>
      (gone.get(posix.basename(file.path)) ?? [])
        .slice(0, 100)
        .map((old) => ({ file, old, gap: Math.abs(file.bytes - old.bytes) })),
    )
    .filter(({ file, old, gap }) => gap <= Math.max(file.bytes, old.bytes) / 2)
    .sort((a, b) => a.gap - b.gap);
  const moved = new Map<string, DroppedFile>();
  const taken = new Set<DroppedFile>();
  for (const { file, old } of pairs) {
    if (moved.has(file.path) || taken.has(old)) continue;
    moved.set(file.path, old);
    taken.add(old);
  }
  return moved;
}

/**
 * The minifier hands out its short names anew in each build, which moves nearly every file by a few bytes.
 * Such a change is listed only where there is no far greater one.
 */
function isMinor({ before, after, growth }: Change, greatest: number): boolean {
  if (before === undefined || after === undefined) return false;
  return Math.abs(growth) <= Math.min(greatest / 10, 16 + before / 20, 200);
}

export function changesSince(baseline: Baseline, report: Report): Changes {
  const earlier = new Map(baseline.files.map((file) => [file.path, file]));
  const moved = moves(baseline, report);
  const present = report.files.map(({ path, bytes }): Change => {
    const old = earlier.get(path) ?? moved.get(path);
    if (old) earlier.delete(old.path);
    return {
      path,
      from: moved.get(path)?.path,
      before: old?.bytes,
      after: bytes,
      growth: bytes - (old?.bytes ?? 0),
    };
  });
  const absent = [...earlier.values()].map(
    ({ path, bytes }): Change => ({ path, before: bytes, growth: -bytes }),
  );
  const all = [...present, ...absent]
    .filter(({ growth }) => growth !== 0)
    .sort((a, b) => b.growth - a.growth || byPath(a, b));
  const greatest = all.reduce((most, { growth }) => Math.max(most, Math.abs(growth)), 0);
  const isNoise = (change: Change) => report.size.minified !== undefined && isMinor(change, greatest);
  const minor = all.filter(isNoise);
  return {
    changes: all.filter((change) => !isNoise(change)),
    minorChanges: { files: minor.length, growth: minor.reduce((sum, { growth }) => sum + growth, 0) },
  };
}

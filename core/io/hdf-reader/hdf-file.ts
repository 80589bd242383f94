// The groups and datasets of an HDF5 file. No read leaves a dataset, so no count that a file states need be trusted.
import { existsSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import type { TypedArray, Values } from "../../data/array.ts";
import { classOf } from "../../data/memory.ts";
import { CatalyzeError, quote } from "../../diagnostics/problem.ts";
import { identityOf } from "../replayed-files.ts";
import { ask, DAMAGED } from "./library.ts";
import type { HdfObject, Ranges } from "./library-thread.ts";

/** The library holds what it reads in its own memory, which never shrinks. */
const VALUES_AT_ONCE = 1 << 21;
/** The longest typed array of Node 20. */
const MOST_VALUES = 2 ** 32;

const volumeOf = (ranges: Ranges): number => ranges.reduce((product, [, count]) => product * count, 1);

/** Ranges of a bounded volume, which in turn make up these. */
function* portionsOf(ranges: Ranges): Generator<Ranges> {
  if (volumeOf(ranges) <= VALUES_AT_ONCE) return yield ranges;
  const axis = ranges.findIndex(([, count]) => count > 1);
  const [start, count] = ranges[axis];
  const most = Math.max(1, Math.floor(VALUES_AT_ONCE / (volumeOf(ranges) / count)));
  for (let done = 0; done < count; done += most)
    yield* portionsOf(ranges.with(axis, [start + done, Math.min(most, count - done)]));
}

export class HdfFile {
  readonly name: string;
  readonly version: string;
  readonly #objects = new Map<string, HdfObject | undefined>();

  constructor(name: string) {
    const stats = statSync(name);
    this.name = name;
    this.version = `${identityOf(stats)} ${stats.size} ${stats.mtimeMs}`;
  }

  problem(reason: string, remedy = DAMAGED): CatalyzeError {
    return new CatalyzeError(reason, { place: { file: this.name }, remedy });
  }

  find(path: string): HdfObject | undefined {
    if (!this.#objects.has(path)) {
      const found = ask({ file: this.name, version: this.version, path }) as HdfObject | undefined;
      // HDF5 would give zeros in place of a file that it cannot find.
      const places = (source: string): string[] => [
        source,
        resolve(dirname(this.name), source),
        resolve(dirname(this.name), basename(source)),
      ];
      const lost = found?.sources?.find((source) => source !== "." && !places(source).some(existsSync));
      if (lost)
        throw this.problem(`Its values lie in ${quote(lost)}, which is missing.`, "Put that file beside it.");
      this.#objects.set(path, found);
    }
    return this.#objects.get(path);
  }

  /** The names in a group, of which one that is absent has none. */
  children(path: string): readonly string[] {
    return this.find(path)?.children ?? [];
  }

  shape(path: string): readonly number[] {
    const shape = this.find(path)?.shape;
    if (!shape?.length) throw this.problem(`There is no array ${path}.`);
    return shape;
  }

  /** An attribute of `count` finite numbers. */
  numbers<T extends readonly number[]>(path: string, name: string, count: number, otherwise?: T): T {
    const value = this.find(path)?.attributes[name] ?? otherwise;
    if (typeof value === "object" && value.length === count && value.every(Number.isFinite))
      return value as T;
    throw this.problem(`${path} needs an attribute ${quote(name)} of ${count} numbers.`);
  }

  /** The dimensions that `ranges` leave out are read whole. */
  read(path: string, given: Ranges): Values {
    const shape = this.shape(path);
    const ranges: Ranges = shape.map((length, axis) => given[axis] ?? [0, length]);
    for (const [axis, [start, count]] of ranges.entries()) {
      if (start >= 0 && count >= 0 && start + count <= shape[axis]) continue;
      throw this.problem(
        `${path} has ${shape[axis]} entries, but the file asks for ${count} from ${start} on.`,
      );
    }
    const length = volumeOf(ranges);
    if (length >= MOST_VALUES)
      throw this.problem(`A rank cannot hold the ${length} values of ${path}.`, "Read it on more ranks.");
    let [whole, done]: [Values | undefined, number] = [undefined, 0];
    for (const portion of portionsOf(ranges)) {
      const values = ask({ file: this.name, version: this.version, path, ranges: portion }) as Values;
      if (values.length === length) return values;
      if (ArrayBuffer.isView(values)) {
        whole ??= new (classOf(values))(length);
        (whole as TypedArray).set(values as never, done);
      } else whole = ((whole ?? []) as string[]).concat(values);
      done += values.length;
    }
    return whole as Values;
  }

  /** Rows of a small dataset, as plain numbers. */
  list(path: string, start = 0, count = this.shape(path)[0]): number[] {
    return Array.from(this.read(path, [[start, count]]) as ArrayLike<unknown>, Number);
  }

  /** The same, of sizes, which must be whole and not negative. */
  counts(path: string, start: number, count: number): number[] {
    const counts = this.list(path, start, count);
    const wrong = counts.find((value) => !Number.isSafeInteger(value) || value < 0);
    if (wrong !== undefined) throw this.problem(`${path} holds ${wrong}, which is no count.`);
    return counts;
  }
}

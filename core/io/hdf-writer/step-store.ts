// The first rank's tools for adding one step to a file.
import {
  NUMERIC_TYPES,
  type NumericType,
  type TypedArray,
  typeOf,
  type Values,
  type ValueType,
} from "../../data/array.ts";
import { bytesOf, type TypedArrayClass } from "../../data/memory.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import type { Context } from "../../pipeline/context.ts";
import { MISSING } from "../hdf-names.ts";
import type { DatasetForm, GrowingDataset } from "../hdf5/growing-dataset.ts";
import { type Attributes, widthOf } from "../hdf5/objects.ts";
import { storeTexts } from "../hdf5/texts.ts";
import type { Entries } from "../hdf5/tree.ts";
import type { Contents, SeriesFile } from "./contents.ts";
import type { Piece } from "./pieces.ts";
import { type Source, TASK_BYTES, type Turns } from "./turns.ts";

const VERSION = [2, 8];

export interface StepOptions {
  readonly compressionLevel: number;
  readonly numberOfPartitions: number | undefined;
}

/** Some tuples of a piece. */
export type Stretch = readonly [piece: Piece, start: number, tuples: number];

export const classOfType = (type: ValueType) =>
  NUMERIC_TYPES[type as NumericType] as TypedArrayClass<TypedArray>;

const isBig = (type: ValueType): boolean => type.endsWith("Int64");

/** Numbers in another type. They are copied only if theirs differs. */
export function converted(values: TypedArray | readonly number[], type: ValueType): TypedArray {
  const given = ArrayBuffer.isView(values) ? typeOf(values) : undefined;
  if (given === type) return values as TypedArray;
  const copy = new (classOfType(type))(values.length);
  const cast = isBig(type) ? BigInt : Number;
  if (isBig(type) || (given && isBig(given)))
    for (let at = 0; at < copy.length; at++) copy[at] = cast(values[at]);
  else copy.set(values as never);
  return copy;
}

export class StepStore {
  readonly contents: Contents;
  readonly entries: Entries;
  /** The number of steps that the file has already. */
  readonly earlier: number;
  readonly turns: Turns;
  readonly options: StepOptions;
  readonly context: Context;
  readonly #file: SeriesFile;

  constructor(file: SeriesFile, turns: Turns, options: StepOptions, context: Context) {
    this.contents = file.documents;
    this.entries = file.documents.entries;
    this.earlier = file.revisions;
    this.turns = turns;
    this.options = options;
    this.context = context;
    this.#file = file;
  }

  /** Refuses a step that the file cannot hold beside its earlier ones. */
  misfit(reason: string): CatalyzeError {
    return new CatalyzeError(`${reason}, and one VTKHDF file cannot hold both. Its earlier steps are kept.`, {
      place: { file: this.#file.path },
      remedy: "Give the writer another fileName, or put %t in it for one file a step.",
    });
  }

  declare(group: string, Type: string, attributes?: Attributes): void {
    this.entries[group] = { attributes: { Version: VERSION, Type, ...attributes } };
  }

  /** Adds this step's time to the steps of a group. */
  addTime(group: string): void {
    const name = `${group}/Steps`;
    this.entries[name] = { counter: "NSteps" };
    this.addRow(`${name}/Values`, this.context.time, "Float64", () =>
      this.#file.labels().map(({ time }) => time),
    );
  }

  /** Takes a group and all under it out of the file. */
  forget(group: string): void {
    for (const record of Object.values(this.contents))
      for (const key of Object.keys(record))
        if (`${key}/`.replace(MISSING, "").startsWith(`${group}/`)) delete record[key];
  }

  find(path: string): GrowingDataset | undefined {
    return this.#file.datasets[this.entries[path]?.dataset ?? -1];
  }

  /** Puts a new dataset at `path`. */
  create(path: string, form: Omit<DatasetForm, "level">, attributes?: Attributes): GrowingDataset {
    const level = form.type === "String" ? 0 : this.options.compressionLevel;
    this.entries[path] = { dataset: this.#file.addDataset({ ...form, level }), attributes };
    return this.find(path) as GrowingDataset;
  }

  /** The dataset of single values at `path`. A new one starts with `zeros` of them. */
  list(path: string, type: ValueType, zeros = 0): GrowingDataset {
    const found = this.find(path);
    if (found) return found;
    const dataset = this.create(path, { type, row: [] });
    dataset.reserve(zeros);
    this.fill(dataset, zeros, 0);
    return dataset;
  }

  /** Adds rows to a small dataset of counts or offsets. A new one starts with the values of `before`. */
  addRows(
    path: string,
    values: readonly number[],
    row: readonly number[] = [],
    type: ValueType = "Int64",
    before: () => readonly number[] = () => [],
  ): number {
    const isNew = !this.find(path);
    if (isNew)
      this.entries[path] = { dataset: this.#file.addDataset({ type, row, level: 0, growsSlowly: true }) };
    const dataset = this.find(path) as GrowingDataset;
    const all = isNew ? [...before(), ...values] : values;
    dataset.reserve(all.length / (row[0] ?? 1));
    dataset.append(bytesOf(converted(all, type)));
    return dataset.state.rows - values.length / (row[0] ?? 1);
  }

  /** Adds this step's row to a dataset that has one for each step. If that is new, earlier steps get `before`. */
  addRow(
    path: string,
    value: number | readonly number[],
    type: ValueType = "Int64",
    before: number | (() => readonly number[]) = 0,
  ): void {
    const values = [value].flat();
    const repeated = (): number[] => new Array(this.earlier * values.length).fill(before);
    const row = typeof value === "number" ? [] : [values.length];
    this.addRows(path, values, row, type, typeof before === "number" ? repeated : before);
  }

  /** Notes whether this step lacks an array or a block, once any step has. */
  noteMissing(path: string, isMissing: boolean, wasMissing: boolean): void {
    if (isMissing || wasMissing || this.find(MISSING + path))
      this.addRow(MISSING + path, Number(isMissing), "UInt8", Number(wasMissing));
  }

  /** Where what `digest` stands for lies. `store` is called to put it there, unless the last step had it too. */
  once(key: string, digest: string, store: () => readonly number[]): readonly number[] {
    const { latest } = this.contents;
    if (latest[key]?.digest !== digest) latest[key] = { digest, offsets: store() };
    return latest[key].offsets;
  }

  /** Appends `count` values that are `first`, or that rise from it by `rise`. */
  fill(dataset: GrowingDataset, count: number, first: number, rise = 0): void {
    const { type } = dataset.state;
    const most = TASK_BYTES / 8;
    for (let done = 0; done < count; done += most) {
      this.turns.add([], 0, () => {
        const values = new Float64Array(Math.min(most, count - done)).fill(first);
        if (rise) for (let at = 0; at < values.length; at++) values[at] += rise * (done + at);
        dataset.append(bytesOf(converted(values, type)));
      });
    }
  }

  /** Appends a stretch of a piece's array, whose values are raised by `shift` if they are ids. */
  copy(dataset: GrowingDataset, [piece, start, tuples]: Stretch, source: Source, shift = 0): void {
    const { type, row } = dataset.state;
    const tupleBytes = (row[0] ?? 1) * widthOf(type);
    const most = Math.ceil(TASK_BYTES / tupleBytes);
    const bytesFor = (values: Values): Uint8Array => {
      if (!ArrayBuffer.isView(values)) return storeTexts(values, this.#file.begin());
      if (!shift) return bytesOf(converted(values, type));
      const ids = new Int32Array(values as Int32Array);
      for (let at = 0; at < ids.length; at++) ids[at] += shift;
      return bytesOf(ids);
    };
    for (let done = 0; done < tuples; done += most) {
      const count = Math.min(most, tuples - done);
      this.turns.add(
        [[piece.rank, piece.index, source, start + done, count]],
        count * tupleBytes,
        ([values]) => dataset.append(bytesFor(values)),
      );
    }
  }
}

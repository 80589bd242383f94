// The checkpoints of an output folder. Each is a folder that gets its name only once every rank's file is whole.
import { CatalyzeError, inContext, quote } from "../../diagnostics/problem.ts";
import { fileProblem } from "../../diagnostics/system.ts";
import { writeAtomically } from "../../io/output-file.ts";
import type { Communicator } from "../../parallel/communicator.ts";
import { pack, unpack } from "../../parallel/pack.ts";
import { together } from "../../parallel/together.ts";
import type { Moment } from "../../pipeline/execute.ts";
import { builtIn } from "../../platform/built-in.ts";
import { resolve } from "../../platform/path.ts";
import { isRecord } from "../../text/json.ts";
import { readJsonFile } from "../../text/json-file.ts";
import { readPart, writeDurably, writePart } from "./part-file.ts";

const FORMAT_VERSION = 1;
export const FOLDER = ".checkpoints";
/** One that was being replaced when its run was killed still counts. */
const NAME = /^step_(-?\d+)(\.old)?$/;

/** Plain data, by the signature of what it belongs to. */
export type Items = Record<string, unknown>;

export interface Summary extends Moment {
  /** The first step of the first of the runs that led to it. */
  readonly origin: number;
  /** The greatest gap between two steps that the simulation has offered. */
  readonly stride: number;
}

interface Index extends Summary {
  readonly ranks: number;
  readonly byteOrder: string;
  /** Whether each rank has a file of its own. */
  readonly hasParts: boolean;
}

export interface Checkpoint extends Index {
  /** What is alike on all ranks. */
  readonly common: Items;
  /** What each of the old ranks that are dealt to this one had for itself. */
  readonly parts: readonly Items[];
}

/** The type and the first step of each node that has gathered a result in this folder, by signature. */
export type Starts = Record<string, { readonly type: string; readonly step: number }>;

/** What a run finds as it starts. */
export interface Findings {
  readonly checkpoint?: Checkpoint;
  /** The steps of all checkpoints, in rising order. */
  readonly steps: readonly number[];
  /** That of the last one. */
  readonly stride?: number;
  readonly starts: Starts;
  /** Why what is there cannot be read. */
  readonly problem?: CatalyzeError;
}

function readVersioned<T>(file: string): T {
  const { value } = readJsonFile(file);
  if (isRecord(value) && value.version === FORMAT_VERSION) return value as T;
  const version = quote(isRecord(value) ? value.version : undefined);
  throw new CatalyzeError(`This runtime cannot read version ${version}, only ${FORMAT_VERSION}.`, {
    place: { file },
    remedy: "Use a newer catalyze.",
  });
}

const versioned = (value: object): string =>
  `${JSON.stringify({ version: FORMAT_VERSION, ...value }, null, 2)}\n`;

/** What the first rank works out, on all ranks. */
function fromFirstRank<T>(ranks: Communicator, work: () => T): T {
  if (ranks.size === 1) return work();
  return together(ranks, (all) => unpack<T>(all.broadcast(pack(all.rank === 0 ? work() : undefined), 0)));
}

export class Store {
  readonly #folder: string;

  constructor(outputDirectory: string) {
    this.#folder = resolve(outputDirectory, FOLDER);
  }

  /** Collective. It changes nothing on the disk. */
  find(first: Moment, ranks: Communicator): Findings {
    let found: Findings = { steps: [], starts: {} };
    try {
      const steps = fromFirstRank(ranks, () => this.#exists() && [...this.#folders().keys()]);
      if (!steps) return found;
      found = { steps, starts: {} };
      found = { steps, starts: fromFirstRank(ranks, () => this.#starts()) };
      const chosen = fromFirstRank(ranks, () => this.#choose(first));
      if (!chosen) return { ...found, stride: fromFirstRank(ranks, () => this.#lastStride()) };
      const { folder, index, common } = chosen;
      const parts: Items[] = [];
      together(ranks, () => {
        for (let old = ranks.rank; index.hasParts && old < index.ranks; old += ranks.size)
          parts.push(readPart(`${folder}/rank_${old}`));
      });
      return { ...found, checkpoint: { ...index, common, parts } };
    } catch (error) {
      return { ...found, problem: inContext(error, "") };
    }
  }

  /** Collective. After a failure, the checkpoints are as they were. */
  save(summary: Summary, common: Items, own: Items, keep: number, ranks: Communicator): void {
    const { rank, size } = ranks;
    const folder = `${this.#folder}/step_${summary.step}`;
    const draft = `${this.#folder}/draft`;
    try {
      together(ranks, (all) => {
        if (rank === 0) this.#remove(draft);
        const hasParts = all.allReduce([Object.keys(own).length], "max")[0] > 0;
        if (hasParts) writePart(`${draft}/rank_${rank}`, own);
        all.allReduce([0], "max");
        if (rank > 0) return;
        writePart(`${draft}/common`, common);
        const index: Index = { ...summary, ranks: size, byteOrder: builtIn("os").endianness(), hasParts };
        writeDurably(`${draft}/index.json`, [versioned(index)]);
        this.#replace(draft, folder);
        const earlier = [...this.#folders().keys()].filter((step) => step <= summary.step);
        for (const step of earlier.slice(0, -keep)) this.drop(step);
      });
    } finally {
      if (rank === 0) this.#remove(draft);
    }
  }

  /** On the first rank. Its name goes first, so that a kill leaves no part of it under that. */
  drop(step: number): void {
    const dropped = `${this.#folder}/dropped`;
    for (const folder of [`${this.#folder}/step_${step}.old`, `${this.#folder}/step_${step}`]) {
      this.#remove(dropped);
      if (builtIn("fs").existsSync(folder)) this.#replace(folder, dropped);
    }
    this.#remove(dropped);
  }

  /** On the first rank. */
  writeStarts(starts: Starts): void {
    writeAtomically(`${this.#folder}/starts.json`, (output) => output.write(versioned({ starts })));
  }

  #exists(): boolean {
    return builtIn("fs").existsSync(this.#folder);
  }

  #lastStride(): number | undefined {
    const last = [...this.#folders().values()].at(-1);
    return last ? readVersioned<Index>(`${last}/index.json`).stride : undefined;
  }

  #starts(): Starts {
    const file = `${this.#folder}/starts.json`;
    return builtIn("fs").existsSync(file) ? readVersioned<{ starts: Starts }>(file).starts : {};
  }

  /** The folder of each checkpoint, by rising step. */
  #folders(): Map<number, string> {
    const names = builtIn("fs").readdirSync(this.#folder).sort().reverse();
    const entries = names.flatMap((name): [number, string][] => {
      const [, step] = NAME.exec(name) ?? [];
      return step ? [[Number(step), `${this.#folder}/${name}`]] : [];
    });
    return new Map(entries.sort(([a], [b]) => a - b));
  }

  /** The checkpoint of the step before the first. Or that of the first itself, which many simulations offer again. */
  #choose({ step, time }: Moment): { folder: string; index: Index; common: Items } | undefined {
    const folders = this.#folders();
    const before = [...folders.keys()].findLast((saved) => saved < step);
    for (const saved of [before, step]) {
      const folder = folders.get(saved as number);
      if (!folder) continue;
      const index = readVersioned<Index>(`${folder}/index.json`);
      const fits =
        saved === step ? index.origin < step && index.time === time : step - index.step <= index.stride;
      if (!fits) continue;
      if (index.byteOrder !== builtIn("os").endianness())
        throw new CatalyzeError("It was saved by a machine with the other byte order.", {
          place: { file: folder },
        });
      return { folder, index, common: readPart(`${folder}/common`) };
    }
    return undefined;
  }

  #replace(from: string, to: string): void {
    const fs = builtIn("fs");
    try {
      if (fs.existsSync(to)) {
        this.#remove(`${to}.old`);
        fs.renameSync(to, `${to}.old`);
      }
      fs.renameSync(from, to);
      this.#remove(`${to}.old`);
    } catch (error) {
      throw fileProblem(error, "write", to);
    }
  }

  #remove(folder: string): void {
    try {
      if (builtIn("fs").existsSync(folder)) builtIn("fs").rmSync(folder, { recursive: true });
    } catch (error) {
      throw fileProblem(error, "write", folder);
    }
  }
}

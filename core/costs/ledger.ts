// Counts what each node of a run costs on this rank.

import { mapArrays } from "../data/map-arrays.ts";
import type { CatalyzeError } from "../diagnostics/problem.ts";
import { bytesWritten } from "../io/output-file.ts";
import { isWriter, type PipelineNode } from "../pipeline/declaration.ts";

export interface Tally {
  readonly id: string;
  readonly type: string;
  runs: number;
  seconds: number;
  /** Unlike `seconds`, these leave out most of the time that a rank waits for the others. */
  processorSeconds: number;
  /** What it wrote in all. */
  written: number;
  /** Its largest output. */
  largest: number;
  skipped: number;
  failed: number;
}

/** A script may give each step's file a name of its own. Past so many entries, nodes go by their types alone. */
const MOST_TALLIES = 1000;

export const secondsNow = (): number => Number(process.hrtime.bigint()) / 1e9;

function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function bytesIn(data: unknown): number {
  let bytes = 0;
  mapArrays(data, (array) => {
    bytes += array.byteLength;
    return array;
  });
  return bytes;
}

export class Ledger {
  tallies: Record<string, Tally> = {};
  #count = 0;

  /** Nodes of one id count together, since a script makes its own anew in each step. One with no id goes by its file. */
  of(node: PipelineNode): Tally {
    const { name: type } = node.declaration;
    const { fileName } = node.properties;
    const isNamed =
      node.id === type && isWriter(node) && typeof fileName === "string" && this.#count < MOST_TALLIES;
    const id = isNamed ? fileName : node.id;
    const key = JSON.stringify([id, type, node.place?.file]);
    if (!this.tallies[key]) {
      this.#count++;
      this.tallies[key] = {
        id,
        type,
        runs: 0,
        seconds: 0,
        processorSeconds: 0,
        written: 0,
        largest: 0,
        skipped: 0,
        failed: 0,
      };
    }
    return this.tallies[key];
  }

  attend<T>(node: PipelineNode, work: () => T): T {
    const tally = this.of(node);
    const [start, processorStart, written] = [secondsNow(), processorSeconds(), bytesWritten()];
    try {
      const result = work();
      // A writer's condition gives its verdict, which is no run of the writer.
      if (typeof result !== "boolean") tally.runs++;
      tally.largest = Math.max(tally.largest, bytesIn(result));
      return result;
    } catch (error) {
      if (!(error as CatalyzeError).details?.tooEarly) tally.failed++;
      throw error;
    } finally {
      tally.seconds += secondsNow() - start;
      tally.processorSeconds += processorSeconds() - processorStart;
      tally.written += bytesWritten() - written;
    }
  }
}

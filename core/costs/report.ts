// What the in situ work of a run has cost, over all its ranks.
import type { Communicator } from "../parallel/communicator.ts";
import type { Clock } from "./budget.ts";
import type { Tally } from "./ledger.ts";

export interface CostReport {
  readonly version: 1;
  readonly ranks: number;
  readonly seconds: { readonly run: number; readonly inSitu: number };
  readonly share: number;
  readonly maxOverhead?: number;
  /** Of the process that holds the runtime, on the rank where it is greatest. */
  readonly peakMemory: { readonly bytes: number; readonly rank: number };
  /** The rank whose nodes took the most processor time, beside the mean of all. */
  readonly slowest: { readonly rank: number; readonly seconds: number; readonly meanSeconds: number };
  /** The dearest first. `seconds` are the slowest rank's, and bytes are those of all ranks. */
  readonly nodes: readonly Omit<Tally, "processorSeconds">[];
}

/** Collective. The greatest value, and the lowest rank that has it. */
function greatest(value: number, ranks: Communicator): [value: number, rank: number] {
  const [most] = ranks.allReduce([value], "max");
  return [most, ranks.allReduce([value === most ? ranks.rank : ranks.size], "min")[0]];
}

/** Collective. */
export function gatherReport(
  own: Readonly<Record<string, Tally>>,
  clock: Clock,
  maxOverhead: number | undefined,
  ranks: Communicator,
): CostReport {
  // The first rank's list counts, in case a script has run some node on some ranks alone.
  const listed: Record<string, Tally> = JSON.parse(
    new TextDecoder().decode(ranks.broadcast(Buffer.from(JSON.stringify(own)), 0)),
  );
  const column = (name: "seconds" | "written" | "largest", reduction: "sum" | "max"): Float64Array =>
    ranks.allReduce([...Object.keys(listed).map((key) => own[key]?.[name] ?? 0), 0], reduction);
  const [seconds, written, largest] = [
    column("seconds", "max"),
    column("written", "sum"),
    column("largest", "sum"),
  ];
  const nodes = Object.values(listed).map(({ processorSeconds: _, ...tally }, at) => ({
    ...tally,
    seconds: seconds[at],
    written: written[at],
    largest: largest[at],
  }));
  const [run, negatedSpent] = ranks.allReduce([clock.elapsed, -clock.spent], "max");
  const [bytes, fullest] = greatest(1024 * process.resourceUsage().maxRSS, ranks);
  const busy = Object.values(own).reduce((sum, { processorSeconds }) => sum + processorSeconds, 0);
  const [most, slowest] = greatest(busy, ranks);
  return {
    version: 1,
    ranks: ranks.size,
    seconds: { run, inSitu: -negatedSpent },
    share: -negatedSpent / run,
    maxOverhead,
    peakMemory: { bytes, rank: fullest },
    slowest: { rank: slowest, seconds: most, meanSeconds: ranks.allReduce([busy], "sum")[0] / ranks.size },
    nodes: nodes.sort((a, b) => b.seconds - a.seconds),
  };
}

const rounded = (value: number): number => Number(value.toPrecision(3));
export const percent = (share: number): string => `${rounded(100 * share)}%`;

function inUnits(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(rounded(bytes)) / 3));
  return bytes > 0 ? `${rounded(bytes / 1000 ** power)} ${["B", "kB", "MB", "GB", "TB"][power]}` : "";
}

export function formatReport({
  ranks,
  seconds,
  share,
  maxOverhead,
  peakMemory,
  slowest,
  nodes,
}: CostReport): string {
  const rows = [
    ["Node", "Type", "Runs", "Seconds", "Written", "Largest output", "Skipped", "Failed"],
    ...nodes.map(({ id, type, runs, seconds, written, largest, skipped, failed }) =>
      [
        id,
        type,
        runs,
        seconds.toFixed(3),
        inUnits(written),
        inUnits(largest),
        skipped || "",
        failed || "",
      ].map(String),
    ),
  ];
  const widths = rows[0].map((_, at) => Math.max(...rows.map((row) => row[at].length)));
  const aligned = (cell: string, at: number): string =>
    at < 2 ? cell.padEnd(widths[at]) : cell.padStart(widths[at]);
  const rest = seconds.inSitu - nodes.reduce((sum, node) => sum + node.seconds, 0);
  const budget = maxOverhead ? `, with a budget of ${percent(maxOverhead)}` : "";
  const ofRanks = `, on rank ${peakMemory.rank}. The slowest rank is ${slowest.rank}, with ${rounded(slowest.seconds)} s of processor time against a mean of ${rounded(slowest.meanSeconds)} s`;
  return [
    `catalyze: In situ work took ${rounded(seconds.inSitu)} s of ${rounded(seconds.run)} s, which is ${percent(share)}${budget}.`,
    `The peak of memory was ${inUnits(peakMemory.bytes)}${ranks > 1 ? ofRanks : ""}.`,
    ...rows.map((row) => row.map(aligned).join("  ").trimEnd()),
    ...(rest > 0
      ? [`The other ${rounded(rest)} s went on starting, handing grids over and checkpoints.`]
      : []),
  ].join("\n  ");
}

// Counts what each rank sends and receives in one step, as the job grows and each rank's piece stays the same size.
// Usage: node bench/ranks.mjs [RANKS...]. It starts mpirun itself, and prints a table.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { image, Mpi, Processor } from "catalyze";

/** @typedef {import("catalyze").Communicator} Communicator */
/** @typedef {import("catalyze").PipelineDefinition["nodes"]} Nodes */

/** Each rank's cells along an edge. */
const SIDE = 32;
const COLUMNS = ["collectives", "collective bytes", "messages", "bytes sent", "bytes received"];
const ISO = { type: "Contour", input: "input", contourBy: "f", isosurfaces: [0] };
const MESH = { type: "AppendDatasets", input: ["input"] };

/** @type {Record<string, Nodes>} */
const PIPELINES = {
  Contour: { last: ISO },
  Histogram: { last: { type: "Histogram", input: "input", selectInputArray: "f" } },
  "Gradient on hexahedra": { MESH, last: { type: "Gradient", input: "MESH", scalarArray: "f" } },
  D3: { ISO, last: { type: "D3", input: "ISO" } },
  Screenshot: {
    ISO,
    shown: { type: "Show", input: "ISO" },
    view: { type: "RenderView", input: ["shown"], viewSize: [1280, 720] },
    save: { type: "Screenshot", input: "view", fileName: "shot.png" },
  },
};

/**
 * Adds what passes through a communicator to `counts`, in the order of `COLUMNS`.
 * @param {Communicator} ranks
 * @param {number[]} counts
 * @returns {Communicator}
 */
function counting(ranks, counts) {
  /** @type {<T>(result: T, bytes: (result: T) => number) => T} */
  const collective = (result, bytes) => {
    counts[0]++;
    counts[1] += bytes(result);
    return result;
  };
  /** @type {(parts: Iterable<Uint8Array>) => number} */
  const total = (parts) => [...parts].reduce((sum, { length }) => sum + length, 0);
  /** @type {(messages: ReadonlyMap<number, Uint8Array>) => Uint8Array[]} */
  const foreign = (messages) =>
    [...messages].flatMap(([rank, bytes]) => (rank === ranks.rank ? [] : [bytes]));
  return {
    ...ranks,
    allReduce: (values, how) => collective(ranks.allReduce(values, how), ({ byteLength }) => byteLength),
    broadcast: (bytes, root) => collective(ranks.broadcast(bytes, root), ({ length }) => length),
    allGather: (bytes) => collective(ranks.allGather(bytes), total),
    exchange(outgoing) {
      const incoming = collective(ranks.exchange(outgoing), () => 0);
      counts[2] += foreign(outgoing).length;
      counts[3] += total(foreign(outgoing));
      counts[4] += total(foreign(incoming));
      return incoming;
    },
  };
}

/**
 * A cube of a gyroid. The bits of the rank take turns among the axes, so 8 ranks make a larger cube.
 * @param {number} rank
 */
function pieceOf(rank) {
  const corner = [0, 0, 0];
  for (let bit = 0; rank >> bit; bit++)
    corner[bit % 3] += SIDE * (((rank >> bit) & 1) << Math.floor(bit / 3));
  const points = SIDE + 1;
  const f = Float32Array.from({ length: points ** 3 }, (_, id) => {
    const [x, y, z] = corner.map((start, axis) => 0.3 * (start + (Math.floor(id / points ** axis) % points)));
    return Math.sin(x) * Math.cos(y) + Math.sin(y) * Math.cos(z) + Math.sin(z) * Math.cos(x);
  });
  const [i, j, k] = corner;
  return image({ extent: [i, i + SIDE, j, j + SIDE, k, k + SIDE], pointData: { f } });
}

/** @param {string} outputDirectory */
function measure(outputDirectory) {
  const world = Mpi.world();
  const piece = pieceOf(world.rank);
  for (const [name, nodes] of Object.entries(PIPELINES)) {
    const counts = COLUMNS.map(() => 0);
    const processor = new Processor({ communicator: counting(world, counts), outputDirectory, strict: true });
    processor.addPipeline({
      nodes: { save: { type: "XMLWriter", input: "last", fileName: "out" }, ...nodes },
    });
    counts.fill(0);
    processor.process({ step: 0 }, () => piece);
    const most = world.allReduce(counts, "max");
    if (world.rank === 0) console.log(`| ${[name, world.size, ...most].join(" | ")} |`);
  }
}

/** @param {string[]} sizes */
function launch(sizes) {
  const folder = mkdtempSync(join(tmpdir(), "catalyze-"));
  const options = ["--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader"];
  const self = [process.execPath, fileURLToPath(import.meta.url), "--measure", folder];
  try {
    const rows = sizes.flatMap((size) =>
      execFileSync("mpirun", [...options, "-np", size, ...self], {
        encoding: "utf8",
        timeout: 300_000,
      }).split("\n"),
    );
    console.log(`The most on any rank:\n\n| ${["pipeline", "ranks", ...COLUMNS].join(" | ")} |`);
    console.log(`|${"---|".repeat(COLUMNS.length + 2)}`);
    for (const name in PIPELINES) for (const row of rows) if (row.startsWith(`| ${name} |`)) console.log(row);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const words = process.argv.slice(2);
if (words[0] === "--measure") measure(words[1]);
else launch(words.length > 0 ? words : ["2", "4", "8", "16"]);

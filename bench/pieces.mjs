// Whether a step stays linear in the number of pieces: from the C library, through a filter, to a writer, on two ranks.
// Usage: node bench/pieces.mjs [PATTERN [FEW MANY]]. Each piece has 2x2x2 cells, and its neighbours lie on both ranks.
import { buildRuntime, inWorkshop, linkProgram } from "./workshop.mjs";

/** The most that a piece among many may cost, in time and in memory, as a multiple of its cost among few. */
const LIMIT = 1.5;

const [pattern = "", few = "10000", many = "100000"] = process.argv.slice(2);

/** @type {(filter: object) => object} */
const integrated = (filter) => ({
  filter: { ...filter, input: "input" },
  sums: { type: "IntegrateVariables", input: "filter" },
  save: { type: "CSVWriter", input: "sums", fileName: "sums_%t" },
});

/** @type {Record<string, object>} */
const PIPELINES = {
  Gradient: integrated({ type: "Gradient" }),
  ExtractSurface: integrated({ type: "ExtractSurface" }),
  Connectivity: integrated({ type: "Connectivity" }),
  XMLWriter: { save: { type: "XMLWriter", input: "input", fileName: "dump" } },
};

inWorkshop((workshop) => {
  buildRuntime(workshop, "base", "essentials", "extras", "native");
  linkProgram(workshop, "bench/pieces.c", "pieces");
  console.log(
    `| Pipeline | Pieces | ${few}: s, MB | ${many}: s, MB | Time for a piece | Memory for a piece |`,
  );
  console.log(`|${"---|".repeat(6)}`);
  for (const [name, nodes] of Object.entries(PIPELINES)) {
    for (const kind of ["image", "mesh"].filter((each) => RegExp(pattern).test(`${name} ${each}`))) {
      const [small, large] = [few, many].map((count) =>
        workshop
          .run("mpirun", "-np", "2", "./pieces", count, kind, JSON.stringify({ nodes }))
          .split(" ")
          .map(Number),
      );
      const ratios = large.map((cost, at) => cost / Number(many) / (small[at] / Number(few)));
      const columns = [
        name,
        kind,
        small.join(", "),
        large.join(", "),
        ...ratios.map((each) => each.toFixed(2)),
      ];
      console.log(`| ${columns.join(" | ")} |`);
      if (!ratios.every((ratio) => ratio <= LIMIT)) process.exitCode = 1;
    }
  }
});

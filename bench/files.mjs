// Times reading and writing VTK XML in catalyze and in ParaView, which `pvpython` must start.
// Exits with 1 if catalyze is the slower anywhere, or takes more memory than twice the data.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

/** @typedef {import("./files/catalyze-side.mjs").Encoding} Encoding */
/** @typedef {import("./files/catalyze-side.mjs").Figures} Figures */

/** @type {Encoding[]} */
const encodings = [
  { dataMode: "Binary", compressorType: "ZLib" },
  { dataMode: "Binary", compressorType: "None" },
  { dataMode: "Appended", compressorType: "None" },
  { dataMode: "Appended", compressorType: "LZ4" },
];

const runs = 3;
const folder = mkdtempSync(join(tmpdir(), "catalyze-bench-"));
const bundle = join(folder, "catalyze-side.mjs");

/** @type {(name: string) => string} */
const beside = (name) => fileURLToPath(new URL(`files/${name}`, import.meta.url));
/** @type {(bytes: number) => string} */
const megabytes = (bytes) => (bytes / 1e6).toFixed(0);

/** @type {(command: string[], job: object) => unknown} */
function ask([program, ...words], job) {
  const printed = execFileSync(program, [...words, JSON.stringify({ folder, runs, ...job })], {
    encoding: "utf8",
  });
  return JSON.parse(printed);
}

/** @type {(dataset: string) => void} */
function compare(dataset) {
  const references = /** @type {(Figures & { file: string })[]} */ (
    ask(["pvpython", "--no-mpi", beside("paraview_side.py")], { dataset, encodings })
  );
  for (const [at, encoding] of encodings.entries()) {
    const theirs = references[at];
    const ours = /** @type {Figures} */ (ask([process.execPath, bundle], { encoding, file: theirs.file }));
    const cells = [
      dataset,
      `${encoding.dataMode}, ${encoding.compressorType}`,
      `${ours.read.toFixed(0)} / ${theirs.read.toFixed(0)}`,
      `${ours.write.toFixed(0)} / ${theirs.write.toFixed(0)}`,
      `${megabytes(ours.fileBytes)} / ${megabytes(statSync(theirs.file).size)}`,
      ours.peak.toFixed(2),
    ];
    console.log(`| ${cells.join(" | ")} |`);
    if (ours.read > theirs.read || ours.write > theirs.write || ours.peak > 2) process.exitCode = 1;
  }
}

try {
  buildSync({
    entryPoints: [beside("catalyze-side.mjs")],
    outfile: bundle,
    bundle: true,
    platform: "node",
    target: "node20",
    format: "esm",
  });
  console.log("Each pair is catalyze / ParaView.\n");
  console.log(
    "| Data | Encoding | Read, ms | Write, ms | File, MB | Peak memory / data |\n|---|---|---|---|---|---|",
  );
  for (const dataset of ["image", "hexahedra"]) compare(dataset);
  const { read, write, fileBytes } = /** @type {Figures} */ (
    ask([process.execPath, bundle], { encoding: encodings[1] })
  );
  const times = `written in ${write.toFixed(0)} ms, read and compared in ${read.toFixed(0)} ms`;
  console.log(`\nOne array as ${megabytes(fileBytes)} MB of base64: ${times}.`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}

// `npm run bench [-- NAME...]`: runs benchmarks in turn, and exits with 1 if any of them missed a target.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** Each one's file and arguments. */
/** @type {Record<string, string[]>} */
const BENCHMARKS = {
  vtk: ["vtk.mjs"],
  footprint: ["footprint.mjs"],
  headline: ["filters.mjs", "^headline/", "--mixed"],
  filters: ["filters.mjs", "^(?!headline/)"],
  files: ["files.mjs"],
  background: ["background.mjs"],
  time: ["over-time.mjs"],
  hdf: ["hdf.mjs"],
  builder: ["builder.mjs"],
  live: ["live.mjs"],
  native: ["native.mjs"],
  catalyst: ["catalyst.mjs"],
  ranks: ["ranks.mjs"],
  weight: ["weight.mjs"],
  pieces: ["pieces.mjs"],
};
const USUAL = ["vtk", "footprint"];
const LONGEST_MINUTES = 60;

const given = process.argv.slice(2);
const names = given.includes("all") ? Object.keys(BENCHMARKS) : given.length > 0 ? given : USUAL;
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(
    `There is no benchmark "${unknown}". Give "all", or some of: ${Object.keys(BENCHMARKS).join(", ")}.`,
  );
  process.exit(2);
}

const missed = names.filter((name) => {
  const [file, ...words] = BENCHMARKS[name];
  console.log(`\n## ${name}\n`);
  const script = fileURLToPath(new URL(file, import.meta.url));
  const timeout = 60_000 * LONGEST_MINUTES;
  return spawnSync(process.execPath, [script, ...words], { stdio: "inherit", timeout }).status !== 0;
});
if (missed.length > 0) console.error(`Missed a target, or failed: ${missed.join(", ")}.`);
process.exit(missed.length > 0 ? 1 : 0);

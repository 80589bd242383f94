// Times the builder. Run `npm run build` first, then `node bench/builder.mjs`.
// Each case takes turns with its yardstick, so that their ratio holds on a busy machine too.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const ROUNDS = Number(process.argv[2] ?? 5);
const FILES_PER_INDEX = 100;
const root = fileURLToPath(new URL("..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "catalyze-bench-"));
const catalyze = join(root, "cli/bin.mjs");

/** @type {(path: string, text: string) => string} */
function write(path, text) {
  const file = join(scratch, path);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
  return dirname(file);
}

/** @type {(name: string, include: string[]) => string} */
function edition(name, include) {
  return write(`${name}/manifest.json`, JSON.stringify({ edition: name, include }));
}

/**
 * The words that build a tenth of a tree's names. Each file imports another, so a fifth of the files stay.
 * @param {number} count
 */
function generatedTree(count) {
  const numbers = Array.from({ length: count }, (_, number) => number);
  const groupOf = (/** @type {number} */ number) => `group${Math.floor(number / FILES_PER_INDEX)}`;
  const firsts = numbers.filter((number) => number % FILES_PER_INDEX === 0);
  for (const n of numbers) {
    const text =
      n % 2 === 0
        ? `import { f${n + 1} } from "./f${n + 1}.js";\nexport const f${n} = (x) => f${n + 1}(x) + 1;`
        : `export const f${n} = (x) => x * ${n};`;
    write(`tree${count}/${groupOf(n)}/f${n}.js`, text);
  }
  for (const first of firsts) {
    const lines = numbers
      .slice(first, first + FILES_PER_INDEX)
      .map((n) => `export { f${n} } from "./f${n}.js";`);
    write(`tree${count}/${groupOf(first)}/index.js`, lines.join("\n"));
  }
  const tree = write(
    `tree${count}/index.js`,
    firsts.map((first) => `export * from "./${groupOf(first)}/index.js";`).join("\n"),
  );
  const names = numbers.filter((number) => number % 10 === 0).map((number) => `f${number}`);
  return [catalyze, "-r", tree, "-i", edition(`tenth${count}`, names), "-o"];
}

/**
 * Wall-clock time, and the CPU time of Node without esbuild's process, in milliseconds.
 * @param {string[]} words A last word "-o" gets a new folder.
 */
function timed(words) {
  const output = words.at(-1) === "-o" ? [mkdtempSync(join(scratch, "out-"))] : [];
  const script = '"$@"; status=$?; times; exit $status';
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(
    "bash",
    ["-c", script, "bash", process.execPath, ...words, ...output],
    { encoding: "utf8" },
  );
  const wall = performance.now() - start;
  // A build that is over its budget has still done all of its work.
  if (status !== 0 && !stderr.includes("The budget of")) throw new Error(stderr);
  const spent = [...stdout.matchAll(/(\d+)m([\d.,]+)s/g)].slice(-2);
  const cpu = spent.reduce(
    (sum, [, minutes, seconds]) => sum + 60_000 * Number(minutes) + 1000 * Number(seconds.replace(",", ".")),
    0,
  );
  return { wall, cpu };
}

/** @type {(name: string, words: string[], yardstickName: string, yardstick: string[]) => void} */
function compare(name, words, yardstickName, yardstick) {
  const rounds = Array.from({ length: ROUNDS }, () => [timed(words), timed(yardstick)]);
  const [own, other] = [0, 1].map((side) => Math.min(...rounds.map((round) => round[side].wall)));
  const cpu = Math.min(...rounds.map(([first]) => first.cpu));
  const figures = `${own.toFixed(0).padStart(6)} ms ${cpu.toFixed(0).padStart(6)} ms of CPU ${(own / other).toFixed(1).padStart(6)} x`;
  console.log(`${name.padEnd(14)} ${figures} ${yardstickName} (${other.toFixed(0)} ms)`);
}

try {
  const bareNode = [join(write("empty.mjs", ""), "empty.mjs")];
  const cutter = edition("cutter", ["Filters.Core.vtkCutter", "Common.DataModel.vtkPlane"]);
  console.log(`Wall-clock time and Node's CPU time, the best of ${ROUNDS} rounds`);
  compare("--help", [catalyze, "--help"], "bare Node", bareNode);
  compare("base + custom", [catalyze, "-i", "base", "-i", "custom", "-o"], "bare Node", bareNode);
  compare(
    "vtk.js",
    [catalyze, "-r", join(root, "node_modules/@kitware/vtk.js"), "-i", cutter, "-o"],
    "bare Node",
    bareNode,
  );
  compare("10,000 files", generatedTree(10_000), "1,000 files", generatedTree(1000));
} finally {
  rmSync(scratch, { recursive: true });
}

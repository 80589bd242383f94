// `npm run kernels [-- PATTERN]` rewrites the compiled kernels, or those whose paths match.
// With --check it only says whether they are what their sources give.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { isCatalyzeError } from "../../../core/diagnostics/problem.ts";
import { installed } from "../../host/installed.ts";
import { COMPILED_FOLDER, compile, indexOf, kernelFiles } from "./compile.ts";

const isCheck = process.argv.includes("--check");
const pattern = new RegExp(process.argv.slice(2).find((word) => !word.startsWith("--")) ?? "");

/** No content means that the file should not be there. */
function settle(name: string, content: Uint8Array | undefined): void {
  const file = installed(`${COMPILED_FOLDER}/${name}`);
  if (content && existsSync(file) && readFileSync(file).equals(content)) return;
  if (isCheck) {
    console.error(`${COMPILED_FOLDER}/${name} is out of date. Run \`npm run kernels\`.`);
    process.exitCode = 1;
  } else if (content) writeFileSync(file, content);
  else rmSync(file);
}

try {
  const files = kernelFiles();
  mkdirSync(installed(COMPILED_FOLDER), { recursive: true });
  for (const file of files) if (pattern.test(file.path)) settle(`${file.name}.wasm`, await compile(file));
  settle("index.ts", Buffer.from(indexOf(files)));
  const wanted = new Set(["index.ts", ...files.map(({ name }) => `${name}.wasm`)]);
  for (const name of readdirSync(installed(COMPILED_FOLDER))) if (!wanted.has(name)) settle(name, undefined);
} catch (error) {
  if (!isCatalyzeError(error)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}

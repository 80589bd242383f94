// `npm run kernels [-- PATTERN]` rewrites the compiled kernels, or those whose paths match.
// With --check it only says whether they are what their sources give.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { isCatalyzeError } from "../../../core/diagnostics/problem.ts";
import { installed } from "../../host/installed.ts";
import { compile, indexOf, kernelFiles } from "./compile.ts";

const isCheck = process.argv.includes("--check");
const pattern = new RegExp(process.argv.slice(2).find((word) => !word.startsWith("--")) ?? "");

/** No content means that the file should not be there. */
function settle(path: string, content: Uint8Array | undefined): void {
  const file = installed(path);
  if (content && existsSync(file) && readFileSync(file).equals(content)) return;
  if (isCheck) {
    console.error(`${path} is out of date. Run \`npm run kernels\`.`);
    process.exitCode = 1;
  } else if (content) writeFileSync(file, content);
  else rmSync(file);
}

try {
  const all = kernelFiles();
  for (const folder of new Set(all.map((file) => file.folder))) {
    const files = all.filter((file) => file.folder === folder);
    mkdirSync(installed(folder), { recursive: true });
    for (const file of files)
      if (pattern.test(file.path)) settle(`${folder}/${file.name}.wasm`, await compile(file));
    settle(`${folder}/index.ts`, Buffer.from(indexOf(files)));
    const wanted = new Set(["index.ts", ...files.map(({ name }) => `${name}.wasm`)]);
    for (const name of readdirSync(installed(folder)))
      if (!wanted.has(name)) settle(`${folder}/${name}`, undefined);
  }
} catch (error) {
  if (!isCatalyzeError(error)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}

// Compiles each `.kernel.ts` file of core/ to WebAssembly. The results are kept under version control, so that core/
// is whole without a build.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { main } from "assemblyscript/asc";
import { ts } from "ts-morph";
import { CatalyzeError } from "../../../core/diagnostics/problem.ts";
import { type CompiledJob, variantName } from "../../../core/fast/wasm.ts";
import { installed } from "../../host/installed.ts";
import { ARRAY_TYPES, PRELUDE, spanOf } from "./prelude.ts";
import { nameAtRunTime, rangeKernelsOf, withRangeKernels } from "./ranges.ts";
import { interfaceNamed, membersOf, parse, readonlyOf, refusal, translate } from "./translate.ts";

/** These parts carry their own compiled kernels, so that a build without them has none. All others are Fast's. */
const OWN_HOMES = ["core/rendering/image", "core/rendering/raster"];
const FLOATS = ["Float32Array", "Float64Array"];
const FLAGS = [
  ["--optimizeLevel", "3", "--shrinkLevel", "0", "--noAssert", "--runtime", "stub", "--use", "abort="],
  ["--enable", "simd,threads", "--importMemory", "--sharedMemory", "--noExportMemory"],
  ["--initialMemory", "1", "--maximumMemory", "65536", "--outFile", "kernels.wasm"],
].flat();

export interface KernelFile {
  /** From the root of the project. */
  readonly path: string;
  /** Where its module goes, and what that is called there. */
  readonly folder: string;
  readonly name: string;
  readonly jobs: Readonly<Record<string, CompiledJob>>;
  /** AssemblyScript that exports each kernel once for each mix of floats. */
  readonly entry: string;
}

const read = (path: string): ts.SourceFile =>
  withRangeKernels(parse(path, readFileSync(installed(path), "utf8")));

/** A kernel is an exported function whose parameters start with `job` and `chunk`. */
function isKernel(node: ts.Node): node is ts.FunctionDeclaration {
  if (!ts.isFunctionDeclaration(node) || !node.getText().startsWith("export ")) return false;
  const [first, second] = node.parameters.map(({ name }) => name.getText());
  return first === "job" && second === "chunk";
}

function jobOf(kernel: ts.FunctionDeclaration): ts.InterfaceDeclaration {
  const job = interfaceNamed(
    kernel.parameters[0].type?.getText().replace(/<.*/s, ""),
    kernel.getSourceFile(),
  );
  if (job) return job;
  throw refusal(
    kernel,
    "The type of this kernel's job is not an interface.",
    "Declare one, and name it here.",
  );
}

function mixesOf(count: number): string[][] {
  return count === 0 ? [[]] : mixesOf(count - 1).flatMap((mix) => FLOATS.map((type) => [...mix, type]));
}

function describe(kernel: ts.FunctionDeclaration): { name: string; job: CompiledJob; exports: string[] } {
  const declared = kernel.name?.text ?? "";
  const name = nameAtRunTime(declared);
  const job = jobOf(kernel);
  const parameters = job.typeParameters?.map((parameter) => parameter.name.text) ?? [];
  const members = membersOf(job);
  const arrays = members
    .map(({ name, type }) => ({
      name,
      type: (readonlyOf(type) ?? type).getText(),
      isWritten: !readonlyOf(type),
    }))
    .filter(({ type }) => Object.hasOwn(ARRAY_TYPES, type) || parameters.includes(type));
  const exports = mixesOf(parameters.length).map((mix) => {
    const variant = variantName(
      name,
      arrays.map(({ type }) => mix[parameters.indexOf(type)] ?? type),
    );
    const types = mix.length > 0 ? `<${mix.map(spanOf).join(", ")}>` : "";
    const given = [`changetype<${name}Job${types}>(0)`, "chunk", "thread"].slice(0, kernel.parameters.length);
    return `export function ${variant}(chunk: i32, thread: i32): void { ${name}Kernel${types}(${given.join(", ")}); }`;
  });
  const from = (node: ts.Node): string => `from "./${node.getSourceFile().fileName.replace(/\.ts$/, "")}";`;
  const imports = [
    `import { ${declared} as ${name}Kernel } ${from(kernel)}`,
    `import { ${job.name.text} as ${name}Job } ${from(job)}`,
  ];
  const written = arrays.filter(({ isWritten }) => isWritten).map((array) => nameAtRunTime(array.name));
  return {
    name,
    job: { members: members.map((member) => nameAtRunTime(member.name)), written },
    exports: [...imports, ...exports],
  };
}

function checkDistinct(names: readonly string[], noun: string): void {
  const twice = names.find((name, at) => names.indexOf(name) < at);
  if (twice) throw new CatalyzeError(`Two ${noun} are called "${twice}".`, { remedy: "Rename one of them." });
}

/** Every file of core/ that has kernels. */
export function kernelFiles(): KernelFile[] {
  const paths = readdirSync(installed("core"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".kernel.ts"))
    .map((name) => `core/${name.replaceAll("\\", "/")}`);
  const files = paths.sort().flatMap((path) => {
    const kernels = read(path).statements.filter(isKernel).map(describe);
    const jobs = Object.fromEntries(kernels.map(({ name, job }) => [name, job]));
    const entry = ['import "./prelude";', ...kernels.flatMap(({ exports }) => exports)].join("\n");
    const folder = `${OWN_HOMES.find((home) => path.startsWith(`${home}/`)) ?? "core/fast"}/compiled`;
    return kernels.length > 0 ? { path, folder, name: posix.basename(path, ".kernel.ts"), jobs, entry } : [];
  });
  checkDistinct(
    files.map(({ name }) => name),
    "files of kernels",
  );
  checkDistinct(
    files.flatMap(({ jobs }) => Object.keys(jobs)),
    "kernels",
  );
  return files;
}

/** A file's twin in AssemblyScript takes its place, which is how SIMD gets in. */
function sourceFor(path: string): string | null {
  const twin = installed(path.replace(/(\.kernel)?\.ts$/, ".as.ts"));
  const isKernelFile = path.endsWith(".kernel.ts") && existsSync(installed(path));
  if (!existsSync(twin)) return isKernelFile ? translate(read(path)) : null;
  const ranges = isKernelFile ? translate(parse(path, rangeKernelsOf(read(path)))) : "";
  return readFileSync(twin, "utf8").replaceAll("/** @inline */", "@inline") + ranges;
}

/** Data of a module's own would lie at the addresses of the job and of the arrays. */
function checkHasNoData(text: string, path: string): void {
  if (!/^ \(data /m.test(text)) return;
  throw new CatalyzeError("This kernel has a text, a list or an object of its own.", {
    place: { file: path },
    remedy: "Hand a table over as an array of the job.",
  });
}

export async function compile({ path, entry }: KernelFile): Promise<Uint8Array> {
  const own: Record<string, string> = { "entry.ts": entry, "prelude.ts": PRELUDE };
  const written = new Map<string, string | Uint8Array>();
  const { error, stderr } = await main(["entry.ts", ...FLAGS, "--textFile", "kernels.wat"], {
    readFile: (file) => own[posix.normalize(file)] ?? sourceFor(posix.normalize(file)),
    writeFile: (file, content) => void written.set(posix.basename(file), content),
    listFiles: () => [],
  });
  if (error)
    throw new CatalyzeError(`This does not compile to WebAssembly:\n${stderr}`, { place: { file: path } });
  checkHasNoData(String(written.get("kernels.wat")), path);
  return written.get("kernels.wasm") as Uint8Array;
}

/** The text of the module that lists the compiled files. */
export function indexOf(files: readonly KernelFile[]): string {
  const variable = ({ name }: KernelFile): string =>
    name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
  return [
    "// `npm run kernels` writes this folder from the .kernel.ts files.",
    ...files.map((file) => `import ${variable(file)}Code from "./${file.name}.wasm" with { type: "bytes" };`),
    "",
    "type Jobs = Record<string, { members: string[]; written: string[] }>;",
    "",
    "export const COMPILED: { code: Uint8Array; kernels: Jobs }[] = [",
    ...files.map((file) => `  { code: ${variable(file)}Code, kernels: ${JSON.stringify(file.jobs)} },`),
    "];",
    "",
  ].join("\n");
}

// Every call of esbuild, so that the slim bundle and the full one are made the same way.
import { basename, join, posix } from "node:path";
import { type BuildFailure, type BuildOptions, build, type Message, type Plugin } from "esbuild";
import { CatalyzeError, quote } from "../../../../core/diagnostics/problem.ts";
import type { Files } from "../../tree/files.ts";
import { fileOf, type Graph, graphOf } from "../../tree/graph.ts";
import { remembered } from "../../tree/grouping.ts";
import { ancestors, packageIn } from "../../tree/root.ts";
import { remedyForImport } from "./missing-imports.ts";
import { changesPlugin, LOADERS, missingPlugin, sideEffectsPlugin, startsPlugin } from "./plugins.ts";
import { type BundleSettings, ownFilesConstant } from "./settings.ts";
import { finishedMap, MAP_LINK } from "./source-map.ts";

export interface BundleRequest {
  readonly files: Files;
  readonly entry: string;
  readonly settings: BundleSettings;
  /** A module to start from, in the place of the entry. It imports as from the root of the tree. */
  readonly start?: string;
  /** Imports that cannot be resolved are left in the bundle. Code that nobody selects may have such. */
  readonly isLenient?: boolean;
  readonly withMap?: boolean;
}

export interface Bundle {
  readonly code: string;
  /** The source map, if one was asked for. */
  readonly map?: string;
  readonly exports: readonly string[];
  /** The imports that are left in the code. */
  readonly external: readonly string[];
  readonly graph: Graph;
  /** What each file that was read adds to the code. */
  readonly bytes: ReadonlyMap<string, number>;
  readonly warnings: readonly CatalyzeError[];
}

const START = "<stdin>";
const UNRESOLVED = /^Could not resolve "(.*)"$/;
/** esbuild's other warnings are about the style of the code. */
const WARNINGS = new Set(["ignored-bare-import", "import-is-undefined", "unsupported-require-call"]);

function problemOf({ text, location }: Message, { files, settings }: BundleRequest): CatalyzeError {
  const place = location
    ? { file: files.label(location.file), line: location.line, column: location.column + 1 }
    : undefined;
  const specifier = UNRESOLVED.exec(text)?.[1];
  if (specifier === undefined)
    return new CatalyzeError(`${text}.`, { place, remedy: location?.lineText.trim().slice(0, 100) });
  const remedy = remedyForImport(specifier, location?.file ?? "index", files, settings);
  return new CatalyzeError(`Cannot find ${quote(specifier)}.`, { place, remedy });
}

/** An ES module has no `require` and no `__dirname`, which bundled CommonJS code may use. */
function commonJsGlobals(code: string): string {
  const lines = [
    code.includes("Dynamic require of") &&
      'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);',
    /\b__(dir|file)name\b/.test(code) &&
      "const __dirname=import.meta.dirname,__filename=import.meta.filename;",
  ];
  return lines.filter(Boolean).join("");
}

function optionsOf({ files, entry, settings }: BundleRequest, plugins: readonly Plugin[]) {
  const forNode = settings.platform === "node";
  return {
    ...(settings.tsconfig ? { tsconfig: settings.tsconfig } : { tsconfigRaw: {} }),
    absWorkingDir: files.root.folder,
    bundle: true,
    minify: true,
    // Node prints the line of an uncaught error, which would otherwise be most of the bundle.
    lineLimit: 1000,
    format: "esm",
    platform: settings.platform,
    target: forNode ? "node20" : "es2022",
    legalComments: "none",
    logLevel: "silent",
    // ES modules first, since only they can be cut down.
    mainFields: forNode ? ["module", "main"] : ["browser", "module", "main"],
    external: [...settings.external],
    define: { ...settings.constants, ...ownFilesConstant(files) },
    loader: LOADERS,
    write: false,
    plugins: [...plugins, ...(files.changes.size > 0 ? [changesPlugin(files, entry)] : [])],
  } satisfies BuildOptions;
}

/** The size of the bundle that each of several modules starts. They import as from the root of the tree. */
export async function sizesFrom(request: BundleRequest, starts: readonly string[]): Promise<number[]> {
  const { outputFiles } = await build({
    ...optionsOf(request, [startsPlugin(starts, request.files)]),
    entryPoints: starts.map((_, index) => ({ in: `start:${index}`, out: String(index) })),
    outdir: "sizes",
  });
  const sizes = new Map(outputFiles.map(({ path, contents }) => [basename(path), contents.length]));
  return starts.map((_, index) => sizes.get(`${index}.js`) ?? 0);
}

async function run(request: BundleRequest, plugins: readonly Plugin[]) {
  const { files, entry, start } = request;
  const { outputFiles, metafile, warnings } = await build({
    ...optionsOf(request, plugins),
    ...(start === undefined
      ? { entryPoints: [`./${entry}`] }
      : { stdin: { contents: start, resolveDir: files.root.folder } }),
    outfile: "index.mjs",
    metafile: true,
    sourcemap: request.withMap && "external",
  });
  const { text } = outputFiles.find(({ path }) => path.endsWith(".mjs")) ?? outputFiles[0];
  const graph = graphOf(metafile);
  const { inputs, exports, imports } = metafile.outputs["index.mjs"];
  const included = Object.entries(inputs);
  const bytes = new Map([...graph.keys()].map((file) => [file, 0]));
  for (const [input, { bytesInOutput }] of included)
    bytes.set(fileOf(input), (bytes.get(fileOf(input)) ?? 0) + bytesInOutput);
  for (const file of bytes.keys()) if (file === START || file.startsWith("(disabled):")) bytes.delete(file);
  const told = warnings.filter(({ id }) => WARNINGS.has(id)).map((message) => problemOf(message, request));
  const globals = request.settings.platform === "node" ? commonJsGlobals(text) : "";
  const code = text.replace(/^(#!.*\n)?/, (shebang) => shebang + globals) + MAP_LINK;
  const mapText = outputFiles.find(({ path }) => path.endsWith(".mjs.map"))?.text;
  const map =
    mapText && finishedMap(mapText, files, { line: Number(text.startsWith("#!")), length: globals.length });
  const external = imports.filter(({ kind }) => kind === "import-statement").map(({ path }) => path);
  return { code, map, exports, external, graph, bytes, warnings: told };
}

/** The files of the tree that esbuild may have left out on the word of a package.json. */
function skippedOnTrust({ bytes }: Bundle, files: Files): Set<string> {
  const verdicts = new Map<string, boolean>();
  function isTrusted(folder: string): boolean {
    for (const ancestor of ancestors(join(files.root.folder, folder))) {
      const found = packageIn(ancestor);
      if (found) return (found.json.sideEffects ?? true) !== true;
    }
    return false;
  }
  const empty = [...bytes.keys()].filter((file) => bytes.get(file) === 0 && files.holds(file));
  return new Set(
    empty.filter((file) => remembered(verdicts, posix.dirname(file), () => isTrusted(posix.dirname(file)))),
  );
}

function unresolvedImports(errors: readonly Message[]): string[] {
  return errors.flatMap(({ text, location }) => {
    const specifier = UNRESOLVED.exec(text)?.[1];
    return specifier !== undefined && location && location.file !== START
      ? `${location.file}\n${specifier}`
      : [];
  });
}

/** Bundles and minifies. Every file of the tree that is imported runs, whatever its package says of side effects. */
export async function bundle(request: BundleRequest, plugins: readonly Plugin[] = []): Promise<Bundle> {
  try {
    const first = await run(request, plugins);
    const skipped = skippedOnTrust(first, request.files);
    if (skipped.size === 0) return first;
    return await run(request, [sideEffectsPlugin(request.files, first.graph, skipped), ...plugins]);
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>;
    if (!errors?.length) throw error;
    const missing = request.isLenient && plugins.length === 0 ? unresolvedImports(errors) : [];
    if (missing.length === 0) throw problemOf(errors[0], request);
    return bundle(request, [missingPlugin(new Set(missing), request.files)]);
  }
}

import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { makeFolder } from "../../../../core/io/output-file.ts";
import type { Job } from "../../editions/job.ts";
import { assetsOf, type OutputFile, testsOf } from "../../emit/copies.ts";
import { declarationsOf, offersKept } from "../../emit/declarations.ts";
import { filesBundled, licenceNotices } from "../../emit/licences.ts";
import { packageIn } from "../../tree/root.ts";
import type { Measurement } from "../measurement.ts";
import { nodeFiles } from "../standalone/node.ts";
import { converterFiles } from "./converter.ts";
import type { Bundle } from "./esbuild.ts";
import { measureFull } from "./full.ts";
import { measurementOf, sizesOf } from "./measure.ts";
import type { Plan } from "./plan.ts";
import { bundleSelection, type Slim } from "./slim.ts";
import { MAP_FILE } from "./source-map.ts";

function json(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

/** It takes the name of the tree's package, so that it can be installed in the place of that. */
function packageJson({ tree, editions, settings }: Plan): string {
  const { name = "catalyzed", version = "0.0.0", license, ...own } = tree.files.root.package?.json ?? {};
  const ranges: Record<string, unknown> = Object.assign(
    {},
    own.dependencies,
    own.optionalDependencies,
    own.peerDependencies,
  );
  const external = settings.external.filter((name) => /^(@[\w.-]+\/)?[\w.-]+$/.test(name)).sort();
  return json({
    name,
    version,
    description: `A build of ${name} with ${editions.map(({ name }) => name).join(" + ")}`,
    license,
    type: "module",
    main: "./index.mjs",
    types: "./index.d.mts",
    exports: { ".": { types: "./index.d.mts", default: "./index.mjs" }, "./*": "./*" },
    peerDependencies:
      external.length > 0
        ? Object.fromEntries(external.map((name) => [name, ranges[name] ?? "*"]))
        : undefined,
  });
}

/** What Node needs to know to load the files of src/ as it loads those of the tree. */
function sourcePackageJson({ tree, selection }: Plan): string | undefined {
  const { imports } = packageIn(tree.files.root.folder)?.json ?? {};
  const isCommonJs = tree.outline(tree.entry).isCommonJs;
  if (selection.files.has("package.json") || (!imports && !isCommonJs)) return undefined;
  return json({ type: isCommonJs ? "commonjs" : "module", imports });
}

async function filesOf(plan: Plan, slim: Slim): Promise<[string, OutputFile][]> {
  const { files } = slim.names.tree;
  const declarations = await declarationsOf(
    slim.names.tree,
    offersKept(plan.names, plan.selection, slim.exports),
    plan.settings.tsconfig,
  );
  const made: [string, string | Buffer | undefined][] = [
    ["index.mjs", slim.code],
    [MAP_FILE, slim.map],
    ["package.json", packageJson(plan)],
    ["LICENSES.txt", licenceNotices(files, filesBundled(files, slim.bytes)) || undefined],
    ["src/package.json", sourcePackageJson(plan)],
    ...declarations,
    ...[...plan.selection.files.keys()].map((file): [string, Buffer] => [`src/${file}`, files.content(file)]),
  ];
  return made.flatMap(([path, content]) => (content === undefined ? [] : [[path, { content }]]));
}

function writeFiles(out: string, files: ReadonlyMap<string, OutputFile>): void {
  for (const [path, { content, isExecutable }] of files) {
    makeFolder(dirname(join(out, path)));
    writeFileSync(join(out, path), content, { mode: isExecutable ? 0o777 : 0o666 });
  }
}

/** Writes the bundle of a selection into the empty folder `out`, with all that goes beside it. */
export async function writeBundle(
  job: Job & { tests?: boolean; standalone?: string | true },
  plan: Plan & { full: Bundle },
  out: string,
): Promise<Measurement> {
  const copies = [...assetsOf(plan.tree.files, job.editions), ...(job.tests ? testsOf(job.editions) : [])];
  const node = job.standalone ? [...nodeFiles(job.standalone, job.warn)] : [];
  copies.push(...node);
  const bundling = bundleSelection(plan, true);
  const sizing = bundling.then(sizesOf);
  const writing = bundling.then(async (slim) => {
    slim.warnings.forEach(job.warn);
    copies.push(...(await converterFiles(job, plan, slim.code)));
    writeFiles(out, new Map([...copies, ...(await filesOf(plan, slim))]));
  });
  const [slim, sizes, full] = await Promise.all([bundling, sizing, measureFull(plan, sizing), writing]);
  const nodeBytes = node.reduce((sum, [, { content }]) => sum + Buffer.byteLength(content), 0);
  return { ...measurementOf(plan, slim, sizes, full), ...(nodeBytes > 0 && { beside: { node: nodeBytes } }) };
}

import { promisify } from "node:util";
import { gzip } from "node:zlib";
import type { KeptFile, Measurement, Sizes } from "../measurement.ts";
import type { Bundle } from "./esbuild.ts";
import type { Plan } from "./plan.ts";

export interface BundleSizes {
  readonly minified: number;
  readonly gzip: number;
}

export interface Measured extends Pick<Bundle, "bytes"> {
  readonly sizes: BundleSizes;
}

/** Compresses on another thread, so the build can go on meanwhile. */
export async function sizesOf({ code }: Bundle): Promise<BundleSizes> {
  return { minified: Buffer.byteLength(code), gzip: (await promisify(gzip)(code, { level: 9 })).length };
}

/** The kept files of the tree, and the files of its dependencies that are in the bundle, each with its reason. */
export function keptFiles({ selection, tree }: Plan, { graph, bytes }: Bundle): Map<string, KeptFile> {
  const reportedPath = (file: string) => tree.files.reported(file);
  const kept = new Map<string, KeptFile>();
  for (const [path, { because, via }] of selection.files) {
    const { verb, edition } = tree.files.changes.get(path)?.by ?? {};
    kept.set(path, {
      path,
      bytes: bytes.get(path) ?? 0,
      because: verb ? `${because}, ${verb} by ${edition}` : because,
      via,
    });
  }
  const found = new Map([...kept].map(([file, { path }]) => [file, { file, path, importer: "" }]));
  for (const { file } of found.values()) {
    for (const imported of [...(graph.get(file)?.values() ?? [])].flatMap((edge) => edge.files)) {
      if (!found.has(imported))
        found.set(imported, { file: imported, path: reportedPath(imported), importer: file });
    }
  }
  for (const { file, path, importer } of found.values()) {
    if (!importer || !bytes.get(file)) continue;
    // An index of a dependency adds nothing, so the chain passes over it.
    let via = importer;
    while (!kept.has(reportedPath(via))) via = found.get(via)?.importer ?? tree.entry;
    const earlier = kept.get(path) ?? {
      path,
      bytes: 0,
      because: `imported by ${reportedPath(via)}`,
      via: reportedPath(via),
    };
    kept.set(path, { ...earlier, bytes: earlier.bytes + (bytes.get(file) ?? 0) });
  }
  return kept;
}

export function measurementOf(plan: Plan, slim: Bundle, size: Sizes, full: Measured): Measurement {
  const kept = keptFiles(plan, slim);
  const dropped = new Map<string, number>();
  for (const [file, bytes] of full.bytes) {
    const path = plan.tree.files.reported(file);
    if (!kept.has(path) && (bytes > 0 || plan.tree.files.holds(file)))
      dropped.set(path, bytes + (dropped.get(path) ?? 0));
  }
  return {
    editions: plan.editions.map(({ name }) => name),
    build: {
      tree: plan.tree.files.root.package?.json.name as string | undefined,
      platform: plan.settings.platform,
      external: [...new Set(plan.settings.external)].sort(),
    },
    narrowing: plan.narrowing,
    size,
    full: full.sizes,
    files: [...kept.values()],
    dropped: Array.from(dropped, ([path, bytes]) => ({ path, bytes })),
  };
}

// The full build of our own runtime, as it was measured when we were packaged. It stands in for a new one only while
// the settings, esbuild and every file that went into it are the same.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { version } from "esbuild";
import { realPath } from "../../manifest/paths.ts";
import { installed } from "../../packaging/installed.ts";
import type { Sizes } from "../../report/report.ts";
import type { Edge } from "../../tree/graph.ts";
import { remembered } from "../../tree/grouping.ts";
import { ancestors } from "../../tree/root.ts";
import type { BundleRequest } from "./esbuild.ts";
import type { FullBuild } from "./full.ts";

const FILE = installed("dist/cli/full-build.json");

interface Saved {
  readonly digest: string;
  readonly sizes: Sizes;
  readonly graph: readonly [string, [string, Edge][]][];
  readonly bytes: readonly [string, number][];
}

function digestOf({ files, entry, settings }: BundleRequest, inputs: Saved["graph"]): string {
  const hash = createHash("sha256").update(JSON.stringify([version, entry, settings]));
  for (const [file] of inputs) hash.update(readFileSync(join(files.root.folder, file))).update("\0");
  return hash.digest("hex");
}

/** Leads the paths of dependencies to where they are installed now, which may be beside us. */
function relocated(json: string, tree: string): string {
  const places = new Map<string, string>();
  function placeOf(name: string): string {
    const found = ancestors(tree)
      .map((folder) => join(folder, "node_modules", name))
      .find(existsSync);
    return relative(tree, realPath(found ?? name)).replaceAll(sep, "/");
  }
  return json.replace(/"(?:\.\.\/)+node_modules\/((?:@[^/]+\/)?[^/]+)/g, (_, name: string) =>
    remembered(places, name, () => JSON.stringify(placeOf(name)).slice(0, -1)),
  );
}

export async function saveFull(request: BundleRequest, full: FullBuild, file = FILE): Promise<void> {
  const { sizes, bytes } = await full.measure();
  const graph: Saved["graph"] = Array.from(full.graph, ([path, edges]) => [path, [...edges]]);
  const saved: Saved = { digest: digestOf(request, graph), sizes, graph, bytes: [...bytes] };
  writeFileSync(file, JSON.stringify(saved));
}

export function savedFull(request: BundleRequest, file = FILE): FullBuild | undefined {
  try {
    const json = relocated(readFileSync(file, "utf8"), request.files.root.folder);
    const { digest, sizes, graph, bytes }: Saved = JSON.parse(json);
    if (digest !== digestOf(request, graph)) return undefined;
    return {
      graph: new Map(graph.map(([path, edges]) => [path, new Map(edges)])),
      measure: async () => ({ sizes, bytes: new Map(bytes) }),
    };
  } catch {
    // One of its files is gone.
    return undefined;
  }
}

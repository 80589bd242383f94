// The whole tree, bundled as a selection from it would be. That gives both its size and its imports.
import { Files } from "../../tree/files.ts";
import type { Graph } from "../../tree/graph.ts";
import { type BundleRequest, bundle } from "./esbuild.ts";
import { type Measured, sizesOf } from "./measure.ts";

export interface FullBuild {
  readonly graph: Graph;
  /** Only a report needs this. */
  measure(): Promise<Measured>;
}

/** That of the tree as it is, unless it only builds with the changes of the editions. */
export async function bundleFull(request: BundleRequest): Promise<FullBuild> {
  const { files } = request;
  const whole = await bundle({ ...request, files: new Files(files.root) }).catch((error: unknown) => {
    if (files.changes.size === 0) throw error;
    return bundle(request);
  });
  return { graph: whole.graph, measure: async () => ({ bytes: whole.bytes, sizes: await sizesOf(whole) }) };
}

// The whole tree, bundled as a selection from it would be. That gives both its size and its imports.
import { Files } from "../../tree/files.ts";
import type { Graph } from "../../tree/graph.ts";
import { type BundleRequest, bundle, finish } from "./esbuild.ts";
import { type Measured, sizesOf } from "./measure.ts";

export interface FullBuild {
  readonly graph: Graph;
  /** Only a report needs this, and it takes as long again. */
  measure(): Promise<Measured>;
}

/** That of the tree as it is, unless it only builds with the changes of the editions. */
export async function bundleFull(request: BundleRequest): Promise<FullBuild> {
  const { files, settings } = request;
  const draft = await bundle({ ...request, files: new Files(files.root) }).catch((error: unknown) => {
    if (files.changes.size === 0) throw error;
    return bundle(request);
  });
  async function measure(): Promise<Measured> {
    const finished = await finish(draft, settings);
    return { bytes: finished.bytes, sizes: await sizesOf(finished) };
  }
  return { graph: draft.graph, measure };
}

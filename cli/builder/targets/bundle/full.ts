// The whole tree, bundled as a selection from it would be. That gives both its size and its imports.
import { Files } from "../../tree/files.ts";
import { Names } from "../../tree/names.ts";
import { specifierBetween } from "../../tree/relative.ts";
import { type Bundle, type BundleRequest, bundle } from "./esbuild.ts";
import { type BundleSizes, type Measured, sizesOf } from "./measure.ts";
import type { Plan } from "./plan.ts";
import { namedExports } from "./slim.ts";

/** That of the tree as it is, unless it only builds with the changes of the editions. */
export function bundleFull(request: BundleRequest): Promise<Bundle> {
  const { files } = request;
  return bundle({ ...request, files: new Files(files.root) }).catch((error: unknown) => {
    if (files.changes.size === 0) throw error;
    return bundle(request);
  });
}

/** The tree with all that the editions add to it, and with its names exported as the selection's are. */
function bundleExtended({ tree, selection, settings }: Plan): Promise<Bundle> {
  const { entry } = tree;
  const start = namedExports(new Names(tree));
  const load = (file: string) => {
    const specifier = JSON.stringify(specifierBetween(entry, file));
    return start ? `\nrequire(${specifier});` : `\nimport ${specifier};`;
  };
  const files = tree.files.withTexts(
    new Map([[entry, tree.files.text(entry) + selection.unreached.map(load).join("")]]),
  );
  return bundle({ files, entry, settings, start, isLenient: true });
}

async function measured(whole: Bundle): Promise<Measured> {
  return { bytes: whole.bytes, sizes: await sizesOf(whole) };
}

/** What a selection of that size is a share of. It is never the smaller of the two. */
export async function measureFull(
  plan: Plan & { readonly full: Bundle },
  selected: Promise<BundleSizes>,
): Promise<Measured> {
  const { tree } = plan;
  const first = tree.outline(tree.entry).isCommonJs ? bundleExtended(plan) : plan.full;
  const [full, size] = await Promise.all([Promise.resolve(first).then(measured), selected]);
  if (size.minified <= full.sizes.minified && size.gzip <= full.sizes.gzip) return full;
  const { bytes, sizes } = first === plan.full ? await measured(await bundleExtended(plan)) : full;
  // With next to nothing left out, other short names may still make the selection longer by a few bytes.
  return {
    bytes,
    sizes: { minified: Math.max(sizes.minified, size.minified), gzip: Math.max(sizes.gzip, size.gzip) },
  };
}

import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { layerEditions } from "../../../../../cli/builder/manifest/layer.ts";
import { buildCmakeTree } from "../../../../../cli/builder/targets/cmake/build.ts";
import { scratch } from "../../../../support/scratch.ts";

/** A small tree laid out as ParaView's is. */
export const TREE = {
  "tree/CMakeLists.txt": "project(Toy)\nadd_subdirectory(Gui)\n",
  "tree/version.txt": "1.2.3\n",
  "tree/Core/.gitattributes": "* text\n",
  "tree/Core/Array.cxx": "array\n",
  "tree/Core/Picker.cxx": "picker\n",
  "tree/Core/Deep/Testing/test.cxx": "test\n",
  "tree/Core/Deep/Cell.cxx": "cell\n",
  "tree/Gui/Window.cxx": "window\n",
  "tree/VTK/Filters/CMakeLists.txt": "everything\n",
  "tree/VTK/Filters/Clip.h": "clip header\n",
  "tree/VTK/Filters/Clip.cxx": "clip\n",
  "tree/VTK/Filters/Warp.h": "warp header\n",
  "tree/VTK/Filters/Warp.cxx": "warp\n",
};

/** Every file of a folder, as Latin-1 so that no byte is lost. */
export function contentsOf(folder: string) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const paths = files.map(({ parentPath, name }) => join(parentPath, name)).sort();
  return Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path, "latin1")]));
}

/** A scratch folder with the tree and one edition for each manifest. */
export function project(manifests: Record<string, object>, files: Record<string, unknown> = {}) {
  const written = Object.entries(manifests).map(([edition, rest]) => [
    `${edition}/manifest.json`,
    { edition, ...rest },
  ]);
  const folder = scratch({ ...TREE, ...Object.fromEntries(written), ...files });

  async function build(tests = false) {
    const warnings: string[] = [];
    const warn = ({ message }: Error) => void warnings.push(message);
    const editions = layerEditions(Object.keys(manifests).map((name) => join(folder, name)));
    const out = scratch();
    const report = await buildCmakeTree({ tree: join(folder, "tree"), editions, tests, warn }, out);
    return { out, report, warnings, files: contentsOf(out) };
  }

  return { folder, build };
}

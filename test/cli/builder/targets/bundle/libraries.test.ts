import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { node, projectRoot } from "../../../../support/catalyze.ts";
import { buildWith, project } from "../../../../support/slim.ts";

const LIBRARIES = [
  {
    name: "@kitware/vtk.js",
    deep: {
      "Filters.Core.vtkCutter": "Filters/Core/Cutter.js",
      "Filters.Sources.vtkCubeSource": "Filters/Sources/CubeSource.js",
      "Common.DataModel.vtkPlane": "Common/DataModel/Plane.js",
    },
    use: `const cutter = vtk.Filters.Core.vtkCutter.newInstance();
      cutter.setCutFunction(vtk.Common.DataModel.vtkPlane.newInstance({ origin: [0, 0, 0.25], normal: [0, 0, 1] }));
      cutter.setInputConnection(vtk.Filters.Sources.vtkCubeSource.newInstance().getOutputPort());
      return cutter.getOutputData().getBounds();`,
    result: [-0.5, 0.5, -0.5, 0.5, 0.25, 0.25],
    absent: /^Rendering/,
  },
  {
    name: "three",
    entry: "src/Three.js",
    deep: { Vector3: "src/math/Vector3.js", Box3: "src/math/Box3.js", Ray: "src/math/Ray.js" },
    use: `const { Vector3, Box3, Ray } = library;
      const box = new Box3(new Vector3(1, 1, 1), new Vector3(2, 2, 2));
      return new Ray(new Vector3(0, 1.5, 1.5), new Vector3(1, 0, 0)).intersectBox(box, new Vector3()).toArray();`,
    result: [1, 1.5, 1.5],
    absent: /renderers/,
  },
  {
    name: "lodash-es",
    deep: { chunk: "chunk.js", merge: "merge.js" },
    use: "return library.merge({ a: 1 }, { b: library.chunk([1, 2, 3], 2) });",
    result: { a: 1, b: [[1, 2], [3]] },
    absent: /lodash\.default/,
  },
];

test.each(LIBRARIES)(
  "$name slims to within 10% of deep imports, and runs",
  async ({ name, entry, deep, use, result, absent }) => {
    const repo = join(projectRoot, "node_modules", name);
    const { out, report, kept, warnings } = await buildWith({
      ...project({}, { entry, include: Object.keys(deep) }),
      repo,
    });
    const script = `import * as library from "./index.mjs"; console.log(JSON.stringify((() => { ${use} })()));`;
    expect(node(["--input-type=module", "-e", script], out)).toMatchObject({
      stderr: "",
      stdout: `${JSON.stringify(result)}\n`,
    });
    expect([kept.filter((path) => absent.test(path)), warnings]).toEqual([[], []]);

    const exports = Object.entries(deep).map(
      ([key, file], at) => `export { ${entry ? key : `default as x${at}`} } from "./${file}";`,
    );
    const byHand = await build({
      stdin: { contents: exports.join("\n"), resolveDir: repo },
      bundle: true,
      minify: true,
      format: "esm",
      platform: "node",
      mainFields: ["module", "main"],
      legalComments: "none",
      write: false,
    });
    expect(report.size.minified / byHand.outputFiles[0].contents.length).toBeLessThan(1.1);
  },
);

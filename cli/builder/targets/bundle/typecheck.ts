import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { Project, ts } from "ts-morph";
import { CatalyzeError } from "../../../../core/diagnostics/problem.ts";
import { installed } from "../../../host/installed.ts";
import { AUTHORING } from "../../tree/files.ts";
import { isTypeScript } from "../../tree/relative.ts";
import { ancestors } from "../../tree/root.ts";
import { problemOf } from "../../tree/syntax.ts";
import type { Plan } from "./plan.ts";

/** "Cannot find name 'process'" and the like, where the types of Node are not installed. */
const NEEDS_NODE_TYPES = /@types\/node|Cannot find module 'node:/;

/** Checks the TypeScript files that editions supply or patch, each in its place in the tree. */
export function checkTypes({ tree: { files, entry }, settings }: Plan): void {
  const changed = [...files.changes].filter(([file, { by }]) => by && isTypeScript(file));
  if (changed.length === 0) return;
  // Our own tree is checked through its declarations, which is quicker and needs none of its dependencies' types.
  const base = files.root.isDefault ? installed("dist/types") : files.root.folder;
  const typeRoots = [...changed.map(([file]) => dirname(resolve(files.label(file)))), base]
    .flatMap(ancestors)
    .map((folder) => join(folder, "node_modules/@types"))
    .filter((folder) => existsSync(join(folder, "node")));
  const project = new Project({
    tsConfigFilePath: settings.tsconfig,
    skipAddingFilesFromTsConfig: true,
    defaultCompilerOptions: { strict: true, target: ts.ScriptTarget.ES2023 },
    compilerOptions: {
      module: ts.ModuleKind.Preserve,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      allowImportingTsExtensions: true,
      allowJs: true,
      noEmit: true,
      skipLibCheck: true,
      typeRoots,
      types: typeRoots.length > 0 ? ["node"] : [],
    },
  });
  const ownPaths = files.root.packageNames.flatMap((name) => [
    [name, [join(base, entry.replace(/\.\w+$/, ""))]],
    [`${name}/${AUTHORING.subpath}`, [join(base, AUTHORING.subpath), join(base, AUTHORING.file)]],
    [`${name}/*`, [join(base, "*")]],
  ]);
  project.compilerOptions.set({
    paths: { ...project.getCompilerOptions().paths, ...Object.fromEntries(ownPaths) },
  });
  const sources = changed.map(([file]) =>
    project.createSourceFile(join(base, file), files.text(file), { overwrite: true }),
  );
  project.resolveSourceFileDependencies();
  const problems = sources
    .flatMap((source, index) =>
      source
        .getPreEmitDiagnostics()
        .map(({ compilerObject }) => problemOf(compilerObject, files.label(changed[index][0]))),
    )
    .filter(({ reason }) => typeRoots.length > 0 || !NEEDS_NODE_TYPES.test(reason));
  if (problems.length === 0) return;
  const summary = `The editions have ${problems.length} type error${problems.length === 1 ? "" : "s"}.`;
  throw new CatalyzeError([...problems.map(({ message }) => message), summary].join("\n"), { failure: true });
}

// The type checker's view of a tree. It is slow to load and to run, so it is imported only where it is needed.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { type CompilerOptions, Project, ts } from "ts-morph";
import { installed } from "../../host/installed.ts";
import { AUTHORING } from "../tree/files.ts";
import { isTypeScript } from "../tree/relative.ts";
import { ancestors } from "../tree/root.ts";
import type { SourceTree } from "../tree/source-tree.ts";

/** A project of the `wanted` TypeScript files, each in its place in the tree as the editions have changed it. */
export function projectOf(
  { files, entry }: SourceTree,
  wanted: readonly string[],
  tsconfig: string | undefined,
  options: CompilerOptions = {},
) {
  // Our own tree is checked through its declarations, which is quicker and needs none of its dependencies' types.
  const base = files.root.isDefault ? installed("dist/types") : files.root.folder;
  const typeRoots = [...wanted.map((file) => dirname(resolve(files.label(file)))), base]
    .flatMap(ancestors)
    .map((folder) => join(folder, "node_modules/@types"))
    .filter((folder) => existsSync(join(folder, "node")));
  const project = new Project({
    tsConfigFilePath: tsconfig,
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
      ...options,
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
  for (const file of files.changes.keys()) {
    const isShown = isTypeScript(file) && (!files.root.isDefault || files.changes.get(file)?.by);
    if (isShown) project.createSourceFile(join(base, file), files.text(file), { overwrite: true });
  }
  const sources = wanted.map((file) =>
    project.createSourceFile(join(base, file), files.text(file), { overwrite: true }),
  );
  return { project, sources, hasNodeTypes: typeRoots.length > 0 };
}

const FOR_DECLARATIONS: CompilerOptions = {
  noEmit: false,
  noEmitOnError: false,
  noCheck: true,
  declaration: true,
  emitDeclarationOnly: true,
  declarationMap: false,
  isolatedDeclarations: false,
  composite: false,
  incremental: false,
  outFile: undefined,
};

/** The declarations of each file. There are none for a file with a type that cannot be written down. */
export function compileDeclarations(
  tree: SourceTree,
  wanted: readonly string[],
  tsconfig: string | undefined,
): Map<string, string | undefined> {
  const needsNode = wanted.some((file) =>
    /\b(Buffer|process|NodeJS|require)\b|["']node:/.test(tree.files.text(file)),
  );
  const { project, sources } = projectOf(tree, wanted, tsconfig, {
    ...FOR_DECLARATIONS,
    ...(!needsNode && { types: [] }),
  });
  const program = project.getProgram().compilerObject;
  return new Map(
    wanted.map((file, at) => {
      let declarations: string | undefined;
      const keep = (_: string, text: string) => {
        declarations = text;
      };
      program.emit(program.getSourceFile(sources[at].getFilePath()), keep, undefined, true);
      return [file, declarations];
    }),
  );
}

/** What a declaration file exports, and the files that it needs. */
export function readDeclarations(path: string, packageName: string) {
  const compilerOptions = {
    noLib: true,
    types: [],
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  };
  const project = new Project({ compilerOptions });
  const name = project.addSourceFileAtPath(path).getFilePath();
  const program = project.getProgram().compilerObject;
  const checker = program.getTypeChecker();
  const source = program.getSourceFile(name) as ts.SourceFile;
  const ambient = checker.getAmbientModules().find(({ name }) => name === JSON.stringify(packageName));
  const own = checker.getSymbolAtLocation(source);
  const module = own ?? ambient;
  const whole = module?.exports?.get("export=" as ts.__String);
  const members = whole
    ? checker.getTypeOfSymbol(whole).getProperties()
    : module
      ? checker.getExportsOfModule(module)
      : [];
  return {
    /** It ends in `export =`, so its names are the members of one value. */
    isAssigned: Boolean(whole),
    /** It is a `declare module` of the package's name, and no module itself. */
    isAmbient: own === undefined,
    names: new Set(members.map(({ name }) => name)),
    files: program.getSourceFiles().map(({ fileName }) => resolve(fileName)),
  };
}

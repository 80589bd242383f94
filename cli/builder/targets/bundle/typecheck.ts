import { CatalyzeError } from "../../../../core/diagnostics/problem.ts";
import { projectOf } from "../../emit/compilation.ts";
import { isTypeScript } from "../../tree/relative.ts";
import { problemOf } from "../../tree/syntax.ts";
import type { Plan } from "./plan.ts";

/** "Cannot find name 'process'" and the like, where the types of Node are not installed. */
const NEEDS_NODE_TYPES = /@types\/node|Cannot find module 'node:/;

/** Checks the TypeScript files that editions supply or patch, each in its place in the tree. */
export function checkTypes({ tree, settings }: Plan): void {
  const { files } = tree;
  const changed = [...files.changes]
    .filter(([file, { by }]) => by && isTypeScript(file))
    .map(([file]) => file);
  if (changed.length === 0) return;
  const { sources, hasNodeTypes } = projectOf(tree, changed, settings.tsconfig);
  const problems = sources
    .flatMap((source, index) =>
      source
        .getPreEmitDiagnostics()
        .map(({ compilerObject }) => problemOf(compilerObject, files.label(changed[index]))),
    )
    .filter(({ reason }) => hasNodeTypes || !NEEDS_NODE_TYPES.test(reason));
  if (problems.length === 0) return;
  const summary = `The editions have ${problems.length} type error${problems.length === 1 ? "" : "s"}.`;
  throw new CatalyzeError([...problems.map(({ message }) => message), summary].join("\n"), { failure: true });
}

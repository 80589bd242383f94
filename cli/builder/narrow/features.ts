// Cuts the code that only serves features which a runtime lacks. Every build does this, narrowed or not, so what it
// needs of our own files is prepared, and no compiler loads for it.
import type { Selection } from "../select/selection.ts";
import { fileOfOrigin, type Names } from "../tree/names.ts";
import { prepared } from "../tree/prepared.ts";
import { isCode } from "../tree/relative.ts";
import type { SourceTree } from "../tree/source-tree.ts";
import { blanked, FEATURE_FILE, guardedBy, importOf, unusedName } from "./cut.ts";
import { guardsIn } from "./guards.ts";

/** Holds the registry. A bundle without it hands its algorithms to another's processor, which may have any feature. */
const PROCESSOR_FILE = "processor.ts";

type Span = readonly [start: number, end: number];

/** A guard whose cases are all features, as plain data. */
export interface FeatureGuard {
  readonly features: readonly string[];
  readonly statement: Span;
  readonly guarded: readonly Span[];
}

export function featureGuardsIn(file: string, tree: SourceTree): FeatureGuard[] {
  const text = isCode(file) && tree.files.holds(file) ? tree.files.text(file) : "";
  if (!text.includes("onlyFor") || !/\bfeature\W*:/.test(text)) return [];
  return prepared(["feature guards", file, text], () =>
    guardsIn(file, tree)
      .filter(({ features, cases }) => features.length === cases.length)
      .map((guard) => ({
        features: guard.features,
        statement: [guard.statement.getStart(), guard.statement.end],
        guarded: guardedBy(guard).map(({ pos, end }): Span => [pos, end]),
      })),
  );
}

function withRefusals(file: string, text: string, guards: readonly FeatureGuard[]): string {
  const refusals = unusedName("features", text);
  const edits = guards.flatMap(({ features: [feature], statement, guarded }): [Span, string][] => [
    [statement, `throw ${refusals}.notInRuntime(${JSON.stringify(feature)});`],
    ...guarded.map((span): [Span, string] => [span, ""]),
  ]);
  let cut = "";
  let done = 0;
  for (const [[start, end], replacement] of edits.sort(([a], [b]) => a[0] - b[0])) {
    // It lies in what another guard took out.
    if (start < done) continue;
    cut += text.slice(done, start) + replacement + blanked(text.slice(start, end));
    done = end;
  }
  return cut + text.slice(done) + importOf(FEATURE_FILE, refusals, file);
}

/** The new texts of those of `files` that guard code for features which the selection lacks. */
export function withoutMissingFeatures(
  files: Iterable<string>,
  { names, selection }: { readonly names: Names; readonly selection: Selection },
): Map<string, string> {
  const { tree } = names;
  const runs = (file: string): boolean => selection.files.get(file)?.runs ?? false;
  function isMissing(feature: string): boolean {
    const offer = names.below(names.root(), feature);
    return !offer || !runs(fileOfOrigin(offer));
  }
  const texts = new Map<string, string>();
  if (!runs(PROCESSOR_FILE) || !runs(FEATURE_FILE)) return texts;
  for (const file of files) {
    const dead = featureGuardsIn(file, tree).filter(({ features }) => features.every(isMissing));
    if (dead.length > 0) texts.set(file, withRefusals(file, tree.files.text(file), dead));
  }
  return texts;
}

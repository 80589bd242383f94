// Keeps the order in which files run. Dropping an import would let a file that it brought in run later than before.
import { addTo } from "../tree/grouping.ts";
import type { SourceTree } from "../tree/source-tree.ts";

/** For an index, and each of its imports, the files to import directly should that import be dropped. */
export type Hoists = ReadonlyMap<string, ReadonlyMap<string, readonly string[]>>;

interface Visit {
  readonly file: string;
  readonly imports: Iterator<[string, { files: readonly string[]; isStatic: boolean }]>;
  /** The nearest running file above, and the import of it that leads here. */
  readonly anchor?: readonly [string, string];
  /** The order matters to this file, or to one that it is first to import. */
  matters: boolean;
}

/**
 * Walks the whole tree as a module loader would, and notes each running file that it first reaches through
 * a dropped import. Importing those in the same places gives the same order, in circles too.
 * Files that only declare things are left to come when they do.
 */
export function findHoists(tree: SourceTree, running: ReadonlySet<string>, selected: ReadonlySet<string>) {
  const hoists = new Map<string, Map<string, string[]>>();
  const reached = new Set([tree.entry]);
  const open = new Map<string, Visit>();
  const stack: Visit[] = [];

  function enter(file: string, anchor?: readonly [string, string]): void {
    // Our own files only make tables as they load. Importing one for that would keep it past a guard that is cut.
    const mayHaveEffects = (): boolean => !tree.files.root.isDefault && tree.mayHaveEffects(file);
    const matters = running.has(file) && (selected.has(file) || mayHaveEffects());
    const visit = { file, imports: (tree.graph.get(file) ?? new Map()).entries(), anchor, matters };
    stack.push(visit);
    open.set(file, visit);
  }

  function leave({ file, anchor, matters }: Visit): void {
    stack.pop();
    open.delete(file);
    if (!matters || !anchor) return;
    stack[stack.length - 1].matters = true;
    if (!running.has(file)) return;
    const [index, specifier] = anchor;
    if (!hoists.has(index)) hoists.set(index, new Map());
    addTo(hoists.get(index) ?? new Map(), specifier, file);
  }

  enter(tree.entry);
  for (let visit = stack.at(-1); visit; visit = stack.at(-1)) {
    const next = visit.imports.next();
    if (next.done) {
      leave(visit);
      continue;
    }
    const [
      specifier,
      {
        files: [file],
        isStatic,
      },
    ] = next.value;
    if (!isStatic || !tree.files.holds(file)) continue;
    const circle = open.get(file);
    if (circle && running.has(file)) circle.matters = true;
    if (reached.has(file)) continue;
    reached.add(file);
    enter(file, running.has(visit.file) ? [visit.file, specifier] : visit.anchor);
  }
  return { hoists: hoists as Hoists, reached };
}

// A function that is called as a member of an index may use the other members, as `this.other`.
import { remembered } from "../tree/grouping.ts";
import { fileOfOrigin, type Names, type Origin } from "../tree/names.ts";
import { type Gathering, isEsModule, type Site } from "../tree/outline.ts";
import { isCode } from "../tree/relative.ts";
import { type Receiving, ThisTracer } from "../tree/this-reads.ts";

export interface Siblings {
  readonly reads: { readonly file: string; readonly path: readonly string[] }[];
  /** A place where the object goes to code that cannot be followed, so that any member may be read. */
  lost?: { readonly file: string; readonly site: Site };
}

export class SiblingFinder {
  private readonly tracers = new Map<string, ThisTracer>();

  constructor(private readonly names: Names) {}

  /** What the member `name` of a gathering in `file` reads of the others. */
  of(file: string, gathering: Gathering, name: string): Siblings {
    const found: Siblings = { reads: [] };
    const origin = this.names.follow([file], gathering, [name]);
    // The exports of an ES module are seldom called as its members, so there only a plain use of `this` counts.
    const isModule = isEsModule(gathering);
    if (isModule && (this.names.tree.files.root.isDefault || !this.mentionsThis(fileOfOrigin(origin))))
      return found;
    this.visit(origin, "this", found, new Set());
    const { byName } = this.names.members(file, gathering);
    const reads = found.reads.filter(({ path }) => byName.has(path[0]));
    // By custom, a name with a capital is called with `new`.
    return { reads, lost: isModule || /^[A-Z][a-z\d]/.test(name) ? undefined : found.lost };
  }

  private mentionsThis(file: string): boolean {
    return isCode(file) && this.names.tree.files.text(file).includes("this");
  }

  private visit(reached: Origin, as: Receiving, found: Siblings, seen: Set<string>): void {
    const { tree } = this.names;
    const file = fileOfOrigin(reached);
    if (seen.has(`${reached.id} ${as}`) || !isCode(file) || reached.value?.kind === "gathering") return;
    seen.add(`${reached.id} ${as}`);
    const origin = tree.isPlain(file)
      ? this.names.follow([file], tree.outline(file).exports, reached.inner)
      : reached;
    if (fileOfOrigin(origin) !== file) {
      this.visit(origin, as, found, seen);
      return;
    }
    const tracer = remembered(this.tracers, file, () => new ThisTracer(tree.source(file)));
    const { paths, handedTo, lostAt } = tracer.trace(origin.inner.join("."), as);
    found.reads.push(...paths.map((path) => ({ file, path })));
    if (lostAt.length > 0) found.lost ??= { file, site: lostAt[0] };
    for (const { callee, as } of handedTo) {
      if (tree.target(file, callee.specifier))
        this.visit(this.names.follow([file], callee, []), as, found, seen);
    }
  }
}

import type { Place } from "../../../core/diagnostics/problem.ts";
import { analyze } from "./analyze.ts";
import type { ts } from "./compiler.ts";
import type { Files } from "./files.ts";
import { hasEffects, loadsByCall, mayGather } from "./glance.ts";
import type { Graph } from "./graph.ts";
import { remembered } from "./grouping.ts";
import type { Outline, Read } from "./outline.ts";
import { isCode, specifiersIn } from "./relative.ts";
import { placeOf } from "./syntax.ts";

type Needs = Pick<Outline, "reads" | "computedImports">;

/** A tree as its editions have changed it. Files are parsed when they are first asked about, and most never are. */
export class SourceTree {
  private readonly outlines = new Map<string, Outline>();
  private readonly needLists = new Map<string, Needs>();
  private readonly plainness = new Map<string, boolean>();

  constructor(
    readonly files: Files,
    readonly entry: string,
    readonly graph: Graph,
    /** The modules that count as indexes of their own exports. */
    private readonly opened: ReadonlySet<string> = new Set(),
  ) {}

  /** The tree with new texts for some files, and with the imports that those have then. */
  changed(texts: ReadonlyMap<string, string>, graph: Graph = new Map()): SourceTree {
    const tree = new SourceTree(
      this.files.withTexts(texts),
      this.entry,
      new Map([...this.graph, ...graph]),
      this.opened,
    );
    for (const [file, outline] of this.outlines) if (!texts.has(file)) tree.outlines.set(file, outline);
    return tree;
  }

  /** The tree in which these modules lose the exports that nothing needs. */
  opening(modules: readonly string[]): SourceTree {
    return modules.length > 0 ? new SourceTree(this.files, this.entry, this.graph, new Set(modules)) : this;
  }

  outline(file: string): Outline {
    return remembered(this.outlines, file, () =>
      analyze(file, isCode(file) ? this.files.text(file) : "", this.opened.has(file)),
    );
  }

  /** Whether a look at its text shows that a file is no index. */
  isPlain(file: string): boolean {
    return remembered(
      this.plainness,
      file,
      () =>
        file !== this.entry && !this.opened.has(file) && !(isCode(file) && mayGather(this.files.text(file))),
    );
  }

  hasEffects(file: string): boolean {
    return isCode(file) && hasEffects(this.files.text(file));
  }

  /** The file that an import leads to, even if only types are imported. Nothing for a module of Node's. */
  target(file: string, specifier: string): string | undefined {
    const found = this.graph.get(file)?.get(specifier)?.files[0] ?? this.files.resolve(file, specifier);
    return found ?? (this.files.changes.get(file)?.by && this.files.resolvePackage(specifier, this.entry));
  }

  /** What a file's own code reads, and where it imports by a computed path. */
  needs(file: string): Needs {
    return remembered(this.needLists, file, () => this.findNeeds(file));
  }

  private findNeeds(file: string): Needs {
    if (!isCode(file)) return { reads: [], computedImports: [] };
    const text = this.files.text(file);
    const edges = this.graph.get(file) ?? new Map<string, never>();
    const written = new Set(specifiersIn(text));
    const whole = (specifier: string): Read => ({
      value: { kind: "import", specifier, path: [] },
      use: "all",
    });
    // The bundler follows a few imports that are not written out: `./locale/${name}.js`, and the runtime of JSX.
    const implied = [...edges.keys()].filter(
      (specifier) => !written.has(specifier) && !text.includes(specifier),
    );
    const specifiers = [...new Set([...edges.keys(), ...written])];
    const importsIndex = specifiers.some((specifier) => {
      const target = this.target(file, specifier);
      return target !== undefined && this.files.holds(target) && !this.isPlain(target);
    });
    if (this.isPlain(file) && !importsIndex && !loadsByCall(text)) {
      return { reads: specifiers.map(whole), computedImports: [] };
    }
    const { reads, computedImports } = this.outline(file);
    return { reads: [...reads, ...implied.map(whole)], computedImports };
  }

  placeOf(file: string, node: ts.Node): Place {
    return placeOf(node, this.files.label(file));
  }
}

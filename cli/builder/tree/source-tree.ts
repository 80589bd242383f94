import type { Place } from "../../../core/diagnostics/problem.ts";
import { outlineOf } from "./analyze.ts";
import type { ts } from "./compiler.ts";
import type { Files } from "./files.ts";
import { loadsByCall, mayGather, mayHaveEffects } from "./glance.ts";
import type { Graph } from "./graph.ts";
import { remembered } from "./grouping.ts";
import type { Outline, Read, Site } from "./outline.ts";
import { prepared } from "./prepared.ts";
import { isCode, specifiersIn } from "./relative.ts";
import { parse, placeIn } from "./syntax.ts";

type Needs = Pick<Outline, "reads" | "computedImports">;

/** A tree as its editions have changed it. Files are parsed when they are first asked about, and most never are. */
export class SourceTree {
  private readonly outlines = new Map<string, Outline>();
  private readonly sources = new Map<string, ts.SourceFile>();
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
    if (modules.every((file) => this.opened.has(file))) return this;
    const tree = new SourceTree(this.files, this.entry, this.graph, new Set([...this.opened, ...modules]));
    for (const [file, source] of this.sources) tree.sources.set(file, source);
    return tree;
  }

  /** A file's syntax tree. Asking for one loads the compiler, which a build of our own tree can do without. */
  source(file: string): ts.SourceFile {
    return remembered(this.sources, file, () => parse(file, isCode(file) ? this.files.text(file) : ""));
  }

  outline(file: string): Outline {
    const isOpened = this.opened.has(file);
    const make = () => outlineOf(this.source(file), isOpened);
    return remembered(this.outlines, file, () =>
      this.files.root.isDefault && !isOpened
        ? prepared(["outline", file, this.files.text(file)], make)
        : make(),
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

  mayHaveEffects(file: string): boolean {
    return isCode(file) && mayHaveEffects(this.files.text(file));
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

  placeOf(file: string, site: Site): Place {
    return placeIn(this.files.text(file), site, this.files.label(file));
  }
}

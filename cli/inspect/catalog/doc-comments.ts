// Reads the doc comments of a declaration from its source, so that they cost the runtime no bytes.
import { ts } from "../../builder/tree/compiler.ts";
import { remembered } from "../../builder/tree/grouping.ts";
import { fileOfOrigin, type Names } from "../../builder/tree/names.ts";
import { declaredNames, nameOf } from "../../builder/tree/syntax.ts";

/** A documented key, after the keys of the objects around it. */
interface Note {
  readonly keys: readonly string[];
  readonly text: string;
}

interface Declared {
  readonly file: string;
  readonly statement: ts.Statement;
}

/** The text of the doc comment above a node, with its line breaks. */
function docOf(node: ts.Node): string {
  const { text } = node.getSourceFile();
  const comment =
    text
      .slice(node.pos, node.getStart())
      .match(/\/\*\*[\s\S]*?\*\//g)
      ?.at(-1) ?? "";
  return comment
    .slice(3, -2)
    .replace(/^[ \t]*\*? ?/gm, "")
    .trim();
}

/** Outside `properties`, only what may bring some is followed: a spread, and a function that takes the definition. */
function mayDefine(node: ts.Identifier): boolean {
  const { parent } = node;
  const isCallee = ts.isCallExpression(parent) && parent.expression === node;
  return isCallee ? parent.arguments.some(ts.isObjectLiteralExpression) : ts.isSpreadAssignment(parent);
}

export class DocComments {
  private readonly notes = new Map<string, Note[]>();

  constructor(private readonly names: Names) {}

  /** The comments on an algorithm: its own, and a way to find those of its properties. */
  of(file: string, name: string) {
    const declared = this.declared(file, name);
    const notes = this.notesOf(file, name, false);
    const endsWith = ({ keys }: Note, wanted: readonly string[]) =>
      keys.slice(-wanted.length).join() === wanted.join();
    return {
      text: declared ? docOf(declared.statement) : "",
      ofProperty: (keys: readonly string[]) =>
        (
          notes.find((note) => endsWith(note, ["properties", ...keys])) ??
          notes.find((note) => endsWith(note, keys))
        )?.text,
    };
  }

  private declared(file: string, name: string): Declared | undefined {
    const [source, { locals }] = [this.names.tree.source(file), this.names.tree.outline(file)];
    const statement = source.statements.find((candidate) => declaredNames(candidate).includes(name));
    if (statement) return { file, statement };
    const value = locals.get(name)?.value;
    const origin = value?.kind === "import" ? this.names.follow([file], value, []) : undefined;
    const isElsewhere = origin?.declared && fileOfOrigin(origin) !== file;
    return isElsewhere ? this.declared(origin.declared.file, origin.declared.exported) : undefined;
  }

  private notesOf(file: string, name: string, inProperties: boolean): Note[] {
    const declared = this.declared(file, name);
    if (!declared) return [];
    const key = [declared.file, declared.statement.pos, inProperties].join();
    return remembered(this.notes, key, () => {
      // A function may call itself.
      this.notes.set(key, []);
      return this.collect(declared.file, declared.statement, [], inProperties);
    });
  }

  private collect(file: string, node: ts.Node, keys: readonly string[], inProperties: boolean): Note[] {
    if (ts.isTypeNode(node) || ts.isMethodDeclaration(node)) return [];
    if (ts.isIdentifier(node)) {
      const notes = inProperties || mayDefine(node) ? this.notesOf(file, node.text, inProperties) : [];
      return notes.map((note) => ({ ...note, keys: [...keys, ...note.keys] }));
    }
    if (ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node)) {
      const key = nameOf(node.name) ?? "";
      if (!inProperties && key !== "properties") return [];
      const text = docOf(node);
      const inner = this.collect(
        file,
        ts.isPropertyAssignment(node) ? node.initializer : node.name,
        [...keys, key],
        true,
      );
      return text ? [{ keys: [...keys, key], text }, ...inner] : inner;
    }
    const notes: Note[] = [];
    ts.forEachChild(node, (child) => void notes.push(...this.collect(file, child, keys, inProperties)));
    return notes;
  }
}

// Rewrites a minified bundle so that minifying it once more gives fewer bytes. No property is renamed.
import { type FunctionDeclaration, type Node, parse } from "acorn";
import { applyEdits, type Edit } from "../../../emit/edits.ts";
import { addTo } from "../../../tree/grouping.ts";
import { repeatedIn } from "./aliases.ts";
import { canBeArrow, onlyCalled } from "./arrows.ts";
import { mergeImports } from "./imports.ts";
import { usesIn } from "./uses.ts";

function removal({ start, end }: Node): Edit {
  return { start, end, text: "" };
}

function unusedPrefix(code: string, prefix = "$alias"): string {
  return code.includes(prefix) ? unusedPrefix(code, `${prefix}$`) : prefix;
}

/** `name=(parameters)=>{body}`, with the edits that lie inside it. */
function arrowOf(code: string, { id, body, async }: FunctionDeclaration, edits: readonly Edit[]): string {
  const inside = [...edits, { start: body.start, end: body.start, text: "=>" }];
  const moved = inside.map(({ start, end, text }) => ({ start: start - id.end, end: end - id.end, text }));
  return `${id.name}=${async ? "async" : ""}${applyEdits(code.slice(id.end, body.end), moved)}`;
}

/**
 * Puts a head before the program: its imports of Node's modules, a short name for each built-in and text that it
 * repeats, and its functions as arrows. They are constants that no statement precedes, so V8 still inlines them, and
 * they exist as early as the function declarations did.
 */
export function tighten(code: string): string {
  const program = parse(code, { ecmaVersion: "latest", sourceType: "module" });
  const uses = usesIn(program);
  // A direct eval may read or assign any name.
  if (program.body.length === 0 || uses.reads.has("eval")) return code;
  const called = onlyCalled(program, uses);
  const arrows = new Set<Node>(called.filter((declared) => canBeArrow(declared, uses)));
  const imports = mergeImports(code, program);
  const prefix = unusedPrefix(code);

  const constants: string[] = [];
  const editsIn = new Map<Node, Edit[]>();
  for (const [spelling, repeats] of repeatedIn(code, uses, new Set(called))) {
    const alias = prefix + constants.length;
    constants.push(`${alias}=${spelling}`);
    for (const { start, end, around, path } of repeats)
      addTo(editsIn, arrows.has(path[1]) ? path[1] : program, { start, end, text: around.join(alias) });
  }
  for (const declared of called)
    if (arrows.has(declared)) constants.push(arrowOf(code, declared, editsIn.get(declared) ?? []));

  const { start } = program.body[0];
  const head = imports.statements.join("") + (constants.length > 0 ? `const ${constants};` : "");
  const removed = [...arrows, ...imports.replaced].map(removal);
  return applyEdits(code, [{ start, end: start, text: head }, ...removed, ...(editsIn.get(program) ?? [])]);
}

// Turns the text of a `.kernel.ts` file into AssemblyScript. docs/internals/kernels.md lists what such a file may hold.

import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { ts } from "ts-morph";
import { CatalyzeError } from "../../../core/diagnostics/problem.ts";
import { JOB_WORDS_AT } from "../../../core/fast/wasm.ts";
import { placeOf } from "../../builder/tree/syntax.ts";
import { installed } from "../../host/installed.ts";
import { ARRAY_TYPES, spanOf } from "./prelude.ts";

/** Each gives the same result in both languages. Math.sin and its kin would not. */
const CALLS: Readonly<Record<string, (list: string) => string>> = {
  "Math.abs": (list) => `abs(${list})`,
  "Math.min": (list) => `min(${list})`,
  "Math.max": (list) => `max(${list})`,
  "Math.floor": (list) => `floor<f64>(${list})`,
  "Math.ceil": (list) => `ceil<f64>(${list})`,
  "Math.trunc": (list) => `trunc<f64>(${list})`,
  "Math.sqrt": (list) => `sqrt<f64>(${list})`,
  "Math.fround": (list) => `f64(f32(${list}))`,
  "Math.clz32": (list) => `clz<i32>(${list})`,
  "Math.imul": (list) => `mul<i32>(${list})`,
  "Number.isNaN": (list) => `isNaN<f64>(${list})`,
  "Number.isFinite": (list) => `isFinite<f64>(${list})`,
  Number: (list) => `i32(${list})`,
};

export function refusal(node: ts.Node, reason: string, remedy: string): CatalyzeError {
  return new CatalyzeError(reason, { place: placeOf(node, node.getSourceFile().fileName), remedy });
}

/** The type within `Readonly<...>`, if it is one. */
export function readonlyOf(type: ts.Node): ts.TypeNode | undefined {
  return ts.isTypeReferenceNode(type) && type.typeName.getText() === "Readonly"
    ? type.typeArguments?.[0]
    : undefined;
}

/** From a file itself, or from one that it imports. */
export function interfaceNamed(
  name: string | undefined,
  source: ts.SourceFile,
): ts.InterfaceDeclaration | undefined {
  const imported = source.statements.filter(ts.isImportDeclaration).map(({ moduleSpecifier }) => {
    const path = posix.join(posix.dirname(source.fileName), (moduleSpecifier as ts.StringLiteral).text);
    return parse(path, readFileSync(installed(path), "utf8"));
  });
  const statements = [source, ...imported].flatMap((file) => [...file.statements]);
  return statements.filter(ts.isInterfaceDeclaration).find((each) => each.name.text === name);
}

function baseOf(job: ts.InterfaceDeclaration): ts.InterfaceDeclaration | undefined {
  const bases = job.heritageClauses?.[0].types;
  if (!bases) return undefined;
  const base = bases.length === 1 && interfaceNamed(bases[0].getText(), job.getSourceFile());
  if (base) return base;
  throw refusal(
    job,
    "A job can extend only one interface, which has no type parameters.",
    "List the other members.",
  );
}

/** Those of its base come first, so that they lie at the same places in every job that extends it. */
export function membersOf(job: ts.InterfaceDeclaration): { name: string; type: ts.TypeNode }[] {
  const base = baseOf(job);
  const own = job.members.map((member) => {
    if (ts.isPropertySignature(member) && member.type && !member.questionToken)
      return { name: member.name.getText(), type: member.type };
    throw refusal(
      member,
      "A job holds only numbers, flags and arrays, none of them optional.",
      "Give an empty array for one that is absent.",
    );
  });
  return [...(base ? membersOf(base) : []), ...own];
}

/** A class whose members are read from the lists at the start of the memory. */
function jobClass(job: ts.InterfaceDeclaration): string {
  const getters = membersOf(job).map(({ name, type }, at) => {
    const text = render(type);
    const number = `load<f64>(changetype<usize>(this), ${8 * at})`;
    const word = `load<i32>(changetype<usize>(this), ${JOB_WORDS_AT + 4 * at})`;
    const plain: Record<string, string> = { f64: number, i32: word, boolean: `${word} != 0` };
    return `@inline get ${name}(): ${text} { return ${plain[text] ?? `changetype<${text}>(usize(${word}))`}; }`;
  });
  const parameters = job.typeParameters ? `<${job.typeParameters.map(render).join(", ")}>` : "";
  const base = baseOf(job);
  const own = getters.slice(getters.length - job.members.length).join(" ");
  return `@unmanaged export class ${job.name.text}${parameters} ${base ? `extends ${base.name.text} ` : ""}{ ${own} }`;
}

/** The kinds of number and of array are built in, so their imports go. */
function importOf({ importClause, moduleSpecifier }: ts.ImportDeclaration): string {
  const path = (moduleSpecifier as ts.StringLiteral).text;
  const bindings = importClause?.namedBindings;
  const isOfTypes = /\/(numbers|array)\.ts$/.test(path);
  if (isOfTypes || !bindings || !ts.isNamedImports(bindings)) return "";
  const names = bindings.elements.map((element) => element.getText().replace(/^type /, ""));
  return `import { ${names.join(", ")} } from "${path.replace(/\.ts$/, "")}";`;
}

function rewritten(node: ts.Node): string | undefined {
  if (ts.isImportDeclaration(node)) return importOf(node);
  if (ts.isInterfaceDeclaration(node)) return jobClass(node);
  if (ts.isTypeParameterDeclaration(node)) return node.name.text;
  const inner = readonlyOf(node);
  if (inner) return render(inner);
  if (ts.isTypeReferenceNode(node) && Object.hasOwn(ARRAY_TYPES, node.getText()))
    return spanOf(node.getText());
  if (ts.isVariableDeclaration(node) && ts.isObjectBindingPattern(node.name) && node.initializer) {
    const from = render(node.initializer);
    const parts = node.name.elements.map(
      ({ name, propertyName = name }) => `${name.getText()} = ${from}.${propertyName.getText()}`,
    );
    return parts.join(", ");
  }
  if (ts.isPropertyAccessExpression(node) && node.getText() === "Number.NaN") return "f64(NaN)";
  if (ts.isCallExpression(node)) {
    const callee = node.expression.getText();
    if (Object.hasOwn(CALLS, callee)) return CALLS[callee](node.arguments.map(render).join(", "));
    if (/^(Math|Number)\./.test(callee))
      throw refusal(
        node,
        `${callee} may differ between JavaScript and WebAssembly.`,
        `A kernel has ${Object.keys(CALLS).join(", ")}.`,
      );
  }
  if (ts.isElementAccessExpression(node) && ts.isBinaryExpression(node.argumentExpression)) {
    const { left, operatorToken, right } = node.argumentExpression;
    // Neighbours then share one address, and the constant becomes a part of the instruction.
    if (operatorToken.getText() === "+" && ts.isNumericLiteral(right))
      return `${render(node.expression)}.subarray(${render(left)})[${right.text}]`;
  }
  if (ts.isBinaryExpression(node)) {
    const operator = node.operatorToken.getText();
    // Between whole numbers, AssemblyScript would round the quotient and JavaScript would not.
    if (operator === "/") return `(f64(${render(node.left)}) / f64(${render(node.right)}))`;
    if (operator === "|" && node.right.getText() === "0") return `i32(${render(node.left)})`;
  }
  return undefined;
}

const lineBreaksIn = (text: string): number => text.split("\n").length - 1;

function render(node: ts.Node): string {
  const own = rewritten(node);
  if (own !== undefined)
    return own + "\n".repeat(Math.max(0, lineBreaksIn(node.getText()) - lineBreaksIn(own)));
  const { text } = node.getSourceFile();
  const isInlined = ts.getJSDocTags(node).some(({ tagName }) => tagName.text === "inline");
  let result = isInlined && ts.isFunctionDeclaration(node) ? "@inline " : "";
  let done = ts.isSourceFile(node) ? 0 : node.getStart();
  node.forEachChild((child) => {
    result += text.slice(done, child.getStart()) + render(child);
    done = child.getEnd();
  });
  return result + text.slice(done, node.getEnd());
}

export function parse(file: string, text: string): ts.SourceFile {
  return ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
}

export function translate(source: ts.SourceFile): string {
  return render(source);
}

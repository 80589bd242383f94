// Gives each `@range` function of a kernel file the job and the kernel that the compiler expects.
import { ts } from "ts-morph";
import { RANGE } from "../../../core/kernels/chunks/in-ranges.ts";
import { parse, refusal } from "./translate.ts";

const SUFFIX = "InChunks";
const MEMBER = "argument";

function isRange(node: ts.Node): node is ts.FunctionDeclaration {
  return (
    ts.isFunctionDeclaration(node) && ts.getJSDocTags(node).some(({ tagName }) => tagName.text === "range")
  );
}

/** The job is the function's arguments, with the number of elements in the place of `start` and `end`. */
function kernelFor(range: ts.FunctionDeclaration): string {
  const own = range.parameters.slice(0, -2);
  if (String(range.parameters.slice(-2).map(({ name }) => name.getText())) !== "start,end")
    throw refusal(range, "A @range function does not end with its range.", 'Put "start" and "end" last.');
  const name = range.name?.text;
  const members = [...own.map(({ type }) => type?.getText()), "i32"].map(
    (type, at) => `${MEMBER}${at}: ${type};`,
  );
  const parameters = range.typeParameters ?? [];
  const angled = (parts: string[]): string => (parts.length > 0 ? `<${parts.join(", ")}>` : "");
  const declared = angled(parameters.map((parameter) => parameter.getText()));
  const passed = angled(parameters.map((parameter) => parameter.name.text));
  const given = own.map((_, at) => `job.${MEMBER}${at}, `).join("");
  return `
export interface ${name}Arguments${declared} { ${members.join(" ")} }
export function ${name}${SUFFIX}${declared}(job: ${name}Arguments${passed}, chunk: i32): void {
  const start = chunk * ${RANGE};
  ${name}${passed}(${given}start, start + Math.min(${RANGE}, job.${MEMBER}${own.length} - start));
}`;
}

/** The text to add to a file for its `@range` functions. */
export function rangeKernelsOf(source: ts.SourceFile): string {
  return source.statements.filter(isRange).map(kernelFor).join("");
}

export function withRangeKernels(source: ts.SourceFile): ts.SourceFile {
  return parse(source.fileName, source.text + rangeKernelsOf(source));
}

/** What `inRanges` calls such a kernel, or a member of its job, which is a list. Other names stay as they are. */
export function nameAtRunTime(name: string): string {
  return name.replace(new RegExp(`${SUFFIX}$|^${MEMBER}(?=\\d+$)`), "");
}

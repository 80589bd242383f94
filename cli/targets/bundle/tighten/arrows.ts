import type { FunctionDeclaration, Program } from "acorn";
import { isCallee, type Uses } from "./uses.ts";

/** V8 parses all of an arrow function when its module loads, but only skims a declaration. A long one is not worth it. */
const MAX_ARROW_BYTES = 250;

/** The functions of the program that never become a value, so that nothing can look at them. */
export function onlyCalled({ body }: Program, { reads, writes }: Uses): FunctionDeclaration[] {
  return body
    .filter((statement) => statement.type === "FunctionDeclaration")
    .filter(({ id }) => writes.get(id.name) === 1 && (reads.get(id.name) ?? []).every(isCallee));
}

/** Whether a function that is only called would do the same as an arrow function, which is shorter. */
export function canBeArrow(declared: FunctionDeclaration, { withReceiver, exported }: Uses): boolean {
  if (declared.end - declared.start > MAX_ARROW_BYTES) return false;
  return !declared.generator && !withReceiver.has(declared) && !exported.has(declared.id.name);
}

import type { FunctionDeclaration, Program } from "acorn";
import { isCallee, type Uses } from "./uses.ts";

/** The functions of the program that never become a value, so that nothing can look at them. */
export function onlyCalled({ body }: Program, { reads, writes }: Uses): FunctionDeclaration[] {
  return body
    .filter((statement) => statement.type === "FunctionDeclaration")
    .filter(({ id }) => writes.get(id.name) === 1 && (reads.get(id.name) ?? []).every(isCallee));
}

/** Whether a function that is only called would do the same as an arrow function, which is shorter. */
export function canBeArrow(declared: FunctionDeclaration, { withReceiver, exported }: Uses): boolean {
  return !declared.generator && !withReceiver.has(declared) && !exported.has(declared.id.name);
}

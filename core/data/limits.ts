// What the readers take. Hand-over and the writers hold data to the same, so that whatever is written can be read.
import { quote, refuse } from "../diagnostics/problem.ts";
import type { DataArray } from "./array.ts";

export const MAX_COMPONENTS = 65_536;
export const MAX_LEVELS = 64;
/** In characters, of a block's name, or of an array's together with those of its components. */
export const LONGEST_NAME = 2 ** 20;

export function checkLimits({ name = "", components = 1, componentNames = [] }: Partial<DataArray>): void {
  if (components > MAX_COMPONENTS || [name, ...componentNames].join("").length > LONGEST_NAME) {
    refuse(
      `${quote(name)} has more than ${MAX_COMPONENTS} components, or names of more than ${LONGEST_NAME} characters`,
      "Split it, or shorten them",
    );
  }
}

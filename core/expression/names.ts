// What the names in a formula stand for: arrays, and their components.
import { COMPONENT_AXES, type DataArray } from "../data/array.ts";
import type { Expression } from "./parse.ts";

function componentCalled({ components, componentNames = [] }: DataArray, suffix: string): number {
  if (componentNames.includes(suffix)) return componentNames.indexOf(suffix);
  if (/^\d+$/.test(suffix)) return Number(suffix);
  return (COMPONENT_AXES[components] ?? "X Y Z").split(" ").indexOf(suffix);
}

/** The array and component that a name such as `velocity_X`, `stress_XY` or `species_4` stands for, if any. */
export function findComponent(
  arrays: readonly DataArray[],
  name: string,
): { array: DataArray; component: number } | undefined {
  for (const array of arrays) {
    if (!name.startsWith(`${array.name}_`)) continue;
    const component = componentCalled(array, name.slice(array.name.length + 1));
    if (component >= 0 && component < array.components) return { array, component };
  }
  return undefined;
}

/** Every array that a formula may read. A component may have any name, so whatever precedes an underscore counts. */
export function arraysNamedIn(expression: Expression): string[] {
  if (expression.kind === "call") return expression.args.flatMap(arraysNamedIn);
  if (expression.kind === "number") return [];
  return expression.name.split("_").map((_, at, words) => words.slice(0, words.length - at).join("_"));
}

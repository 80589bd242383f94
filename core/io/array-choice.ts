// Lets a writer leave arrays out. The work is done by a feature, so a runtime holds it only if it asks for it.

import type { DataObject } from "../data/dataset.ts";
import { refuse } from "../diagnostics/problem.ts";
import { ARRAY_LISTS, type ArrayLists, keptFields } from "../kernels/arrays/named-arrays.ts";
import { onlyFor } from "../narrowing/guard.ts";
import type { Context } from "../pipeline/context.ts";
import type { Feature } from "../pipeline/feature.ts";
import type { Fields, ValuesOf } from "../pipeline/property.ts";
import { boolean } from "../pipeline/property-types.ts";

export const ARRAY_CHOICE = {
  /**
   * Writes only the arrays in the lists below. A list that is left out keeps every array of its kind, and `[]` keeps
   * none. It needs the feature ChooseArraysToWrite.
   */
  chooseArraysToWrite: boolean(false),
  ...ARRAY_LISTS,
};

export type ArrayChoice = ValuesOf<typeof ARRAY_CHOICE>;

export interface ArrayChoiceFeature extends Feature {
  readonly feature: "ChooseArraysToWrite";
  /** @internal Collective. */
  choose(input: DataObject, lists: ArrayLists, context: Context): DataObject;
}

/** ParaView passes over a list without the switch, and writes every array. */
export function checkArrayChoice(choice: ArrayChoice): void {
  const given = Object.keys(ARRAY_LISTS).find((key) => choice[key as keyof ArrayLists]);
  if (given && !choice.chooseArraysToWrite)
    refuse(`"${given}" has no effect by itself`, 'Add "chooseArraysToWrite": true');
}

/** The simulation's fields that a writer may write. */
export function chosenFields(choice: ArrayChoice): Fields {
  if (!choice.chooseArraysToWrite) return "all";
  onlyFor({ feature: "ChooseArraysToWrite" });
  return keptFields(choice);
}

/** What a writer is to write of its input. Collective. */
export function withChosenArrays(input: DataObject, choice: ArrayChoice, context: Context): DataObject {
  if (!choice.chooseArraysToWrite) return input;
  onlyFor({ feature: "ChooseArraysToWrite" });
  return context.feature<ArrayChoiceFeature>("ChooseArraysToWrite", "It").choose(input, choice, context);
}

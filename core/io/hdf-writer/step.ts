// Adds one step to a file, from what all ranks have said that they hold.

import { AMR_TYPE, ROOT, STEP_NUMBERS, TREE_TYPE } from "../hdf-names.ts";
import { storeAmr } from "./amr.ts";
import { storeTree } from "./assembly.ts";
import { storeBlock, withPoints } from "./block.ts";
import { storeFieldData } from "./field-data.ts";
import { type Holding, hasContent } from "./pieces.ts";
import type { StepStore } from "./step-store.ts";

const FORMS = { [AMR_TYPE]: "an AMR hierarchy", [TREE_TYPE]: "a tree of blocks", single: "one dataset" };
type Form = keyof typeof FORMS;

export function storeStep(store: StepStore, holdings: readonly Holding[]): void {
  const { entries, contents, context } = store;
  const pieces = holdings.flatMap((holding) => holding.pieces);
  const roots = holdings.flatMap(({ root }) => root ?? []);
  const overlap = holdings.find((holding) => holding.overlap?.spacings.length)?.overlap;
  const given: Form = overlap ? AMR_TYPE : holdings.some(({ isTree }) => isTree) ? TREE_TYPE : "single";
  const isEmpty = ![...pieces, ...roots].some(hasContent);

  // A file that has had nothing but empty steps takes the form of the first that is not.
  if (!isEmpty && contents.blocks[""] && !contents.blocks[""].takes) {
    store.forget(ROOT);
    delete contents.blocks[""];
  }
  const stored = contents.blocks[""] ? "single" : (entries[ROOT]?.attributes?.Type as Form | undefined);
  const form = stored ?? given;
  if (form !== given && !isEmpty)
    throw store.misfit(`The data was ${FORMS[form]}, and is now ${FORMS[given]}`);

  if (form === "single") {
    contents.blocks[""] ??= { group: ROOT, parts: 1 };
    storeBlock(store, contents.blocks[""], pieces, roots);
  } else {
    if (form === AMR_TYPE) storeAmr(store, withPoints(pieces), overlap);
    else storeTree(store, pieces, holdings[0].vacancies);
    // The specification gives a tree no steps of its own, but without them VTK may forget that its blocks have any.
    store.addTime(ROOT);
    storeFieldData(store, ROOT, roots);
  }
  store.addRow(STEP_NUMBERS, context.step);
}

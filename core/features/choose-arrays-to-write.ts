import { leavesOf } from "../data/composite.ts";
import { isEmpty } from "../data/empty.ts";
import { listArrays } from "../data/select.ts";
import { quote } from "../diagnostics/problem.ts";
import type { ArrayChoiceFeature } from "../io/array-choice.ts";
import { keepArrays, missingArrays } from "../kernels/arrays/named-arrays.ts";
import type { Feature } from "../pipeline/feature.ts";

/** Lets a writer leave arrays out, with `"chooseArraysToWrite": true`. */
export const ChooseArraysToWrite = {
  feature: "ChooseArraysToWrite",
  choose(input, lists, context) {
    const missing = missingArrays(input, lists, context.communicator);
    const leaf = leavesOf(input).find((candidate) => !isEmpty(candidate));
    // One wrong name must not cost the other arrays their file. Empty data need not have any array.
    if (leaf) {
      for (const { association, name } of missing) {
        const kind = association.toLowerCase().replace(/s$/, "");
        context.warn(`There is no ${kind} array ${quote(name)} to write.`, listArrays(leaf));
      }
    }
    return keepArrays(input, lists);
  },
} satisfies ArrayChoiceFeature as Feature;

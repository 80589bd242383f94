import type { ThoroughChecksFeature } from "../coprocessing/inputs.ts";
import { checkIndices } from "../data/check-indices.ts";

/** Lets a processor with the option `thorough` read every offset and point index of each grid. */
export const ThoroughChecks: ThoroughChecksFeature = { feature: "ThoroughChecks", checkIndices };

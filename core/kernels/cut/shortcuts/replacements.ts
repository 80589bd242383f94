// What the feature Fast puts in the place of the general functions of a cut.
import { uniformCells } from "../../../data/meshes.ts";
import { areSimple } from "../../cells/linear-cells.ts";
import { type Replacement, replacing } from "../../chunks/shortcuts.ts";
import { markAtLeast } from "../../simd/compare.ts";
import { clippedCells } from "../clipped-cells.ts";
import { leastOf } from "../shape-level.ts";
import { sweep } from "../structured.ts";
import { cutUnstructured } from "../unstructured.ts";
import { needsWelding } from "../weld.ts";
import { clipFixedCells } from "./clip-cells.ts";
import { cutFixedCells } from "./cut-cells.ts";
import { sweepLayers } from "./layers.ts";
import { quickAreSimple, quickLeast, quickMarks, quickNeedsWelding, quickUniformCells } from "./scans.ts";

export const CUT_REPLACEMENTS: readonly Replacement[] = [
  replacing(areSimple, quickAreSimple),
  replacing(clippedCells, clipFixedCells),
  replacing(cutUnstructured, cutFixedCells),
  replacing(leastOf, quickLeast),
  replacing(markAtLeast, quickMarks),
  replacing(needsWelding, quickNeedsWelding),
  replacing(sweep, sweepLayers),
  replacing(uniformCells, quickUniformCells),
];

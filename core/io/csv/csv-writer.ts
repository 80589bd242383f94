import type { Association } from "../../data/attributes.ts";
import { leavesOf } from "../../data/composite.ts";
import { CatalyzeError, quote } from "../../diagnostics/problem.ts";
import { gatherLeaves } from "../../parallel/gather-leaves.ts";
import { defineWriter } from "../../pipeline/define.ts";
import { namesEachStep, outputPath } from "../../pipeline/file-name.ts";
import { boolean, choice, integer, optional, text } from "../../pipeline/property-types.ts";
import { ARRAY_CHOICE, checkArrayChoice, chosenFields, withChosenArrays } from "../array-choice.ts";
import { fileNameWith, splitExtension } from "../extension.ts";
import { writeAtomically } from "../output-file.ts";
import { lastStepIn, recordRows, rewindHistory } from "./history.ts";
import { STEP_COLUMN } from "./kept-rows.ts";
import { isHistory, rowsAfter } from "./new-rows.ts";
import { blockLabel, fieldRows, type Rows, rowsOf } from "./rows.ts";
import { Sheet } from "./sheet.ts";

const ASSOCIATIONS = {
  "Point Data": "POINTS",
  "Cell Data": "CELLS",
  "Field Data": "FIELD",
  "Row Data": "ROWS",
} as const satisfies Record<string, Association>;

interface Naming {
  readonly fileName: string;
  readonly writeTimeSteps: boolean;
  readonly writeTimeStepsSeparately: boolean;
}

function patternOf({ fileName, writeTimeSteps, writeTimeStepsSeparately }: Naming): string {
  const addsStep = writeTimeSteps && writeTimeStepsSeparately && !namesEachStep(fileName);
  return addsStep ? splitExtension(fileName).join("_%t.") : fileName;
}

/**
 * Writes a table, or the arrays of a dataset, as CSV. With `%t` in its name, each step gets a file. Without it,
 * all steps go into one history that survives a restart. It gathers on the first rank, and leaves out ghosts.
 */
export const CSVWriter = defineWriter({
  name: "CSVWriter",
  ghostLayers: 0,
  properties: {
    /** Where to write; `%t` is the step. */
    fileName: fileNameWith("csv", "tsv", "txt", "dat"),
    /** Whether a dataset's points, cells or field arrays make the rows. */
    fieldAssociation: choice(["Point Data", "Cell Data", "Field Data", "Row Data"]),
    /** What stands between two fields. */
    fieldDelimiter: text(","),
    /** The number of significant digits; in scientific notation, of those after the point. By default, all. */
    precision: optional(integer(undefined, { min: 1, max: 100 })),
    /** Writes every float with an exponent. */
    useScientificNotation: boolean(false),
    /** Adds each point's position or each cell's type, and the name of its block. */
    addMetaData: boolean(true),
    /** Adds the column "TimeStep", which a history always has. */
    addTimeStep: boolean(false),
    /** Adds the column "Time", which a history always has. */
    addTime: boolean(false),
    /** Without `%t` in the name: keeps every step. If it is off, each step replaces the last. */
    writeTimeSteps: boolean(true),
    /** With `writeTimeSteps`, gives each step a file, as if the name had `_%t` before its extension. */
    writeTimeStepsSeparately: boolean(false),
    ...ARRAY_CHOICE,
  },
  carries: (choice) => chosenFields(choice),
  needs: ({ chooseArraysToWrite }) => ({ ChooseArraysToWrite: chooseArraysToWrite }),
  validate(properties) {
    checkArrayChoice(properties);
    const { fieldDelimiter } = properties;
    if (/^[^\w.+\-"\r\n]+$/.test(fieldDelimiter)) return;
    throw new CatalyzeError(`${quote(fieldDelimiter)} cannot set fields apart.`, {
      path: ["fieldDelimiter"],
      remedy: 'Give a sign that is no part of a number, such as ";" or "\\t".',
    });
  },
  files: (properties) => [patternOf(properties)],
  rewind(properties, context) {
    const fileName = patternOf(properties);
    if (properties.writeTimeSteps && !namesEachStep(fileName) && context.rank === 0)
      rewindHistory(outputPath(fileName, context), properties.fieldDelimiter, context);
  },
  execute(given, properties, context) {
    const input = withChosenArrays(given, properties, context);
    const { fieldAssociation, addMetaData, addTimeStep, addTime, writeTimeSteps } = properties;
    const association = ASSOCIATIONS[fieldAssociation];
    const blocks = gatherLeaves(input, context, (leaf, { path }) => ({
      ...rowsOf(leaf, association, addMetaData, context),
      block: addMetaData || association === "FIELD" ? blockLabel(input, path) : undefined,
    }));
    if (context.rank > 0) return;
    let rows: Rows[] = association === "FIELD" ? fieldRows(input, blocks) : blocks;

    const fileName = patternOf(properties);
    const grows = writeTimeSteps && !namesEachStep(fileName);
    let constants = {
      ...((grows || addTimeStep) && { [STEP_COLUMN]: context.step }),
      ...((grows || addTime) && { Time: context.time }),
    };
    const path = outputPath(fileName, context);
    const leaves = leavesOf(input);
    if (association !== "FIELD" && leaves.length > 0 && leaves.every(isHistory)) {
      const last = grows ? lastStepIn(path, properties.fieldDelimiter, context) : -Infinity;
      rows = rows.map((own) => rowsAfter(last, own, context));
      constants = { [STEP_COLUMN]: context.step, Time: context.time };
    }
    const sheet = new Sheet(rows, constants, properties, context);
    if (grows) recordRows(path, sheet, context);
    else writeAtomically(path, (output) => sheet.write(output));
  },
});

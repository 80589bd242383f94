import { fileProblem } from "../../diagnostics/system.ts";
import { gather } from "../../parallel/gather.ts";
import type { Context } from "../../pipeline/context.ts";
import { defineWriter } from "../../pipeline/define.ts";
import { namesEachStep, outputPath } from "../../pipeline/file-name.ts";
import { integer, optional } from "../../pipeline/property-types.ts";
import { builtIn } from "../../platform/built-in.ts";
import { ARRAY_CHOICE, checkArrayChoice, chosenFields, withChosenArrays } from "../array-choice.ts";
import { fileNameWith } from "../extension.ts";
import { leftAlone } from "../hdf5/space.ts";
import { identityOf, replayedFiles } from "../replayed-files.ts";
import { type SeriesFile, withFileBefore } from "./contents.ts";
import { holdingOf } from "./pieces.ts";
import { storeStep } from "./step.ts";
import { StepStore } from "./step-store.ts";
import { answersFrom, answerTurns, Turns } from "./turns.ts";

/** On the first rank, drops what an abandoned run stored from this step on, and runs `work` on what is left. */
function withRewoundFile(fileName: string, context: Context, work: (file: SeriesFile) => void): void {
  if (context.rank > 0) return;
  const path = outputPath(fileName, context);
  try {
    const stats = builtIn("fs").statSync(path, { throwIfNoEntry: false });
    if (stats && replayedFiles().has(identityOf(stats)))
      throw leftAlone(path, "This file is an input of the run");
    withFileBefore(path, context.step, work);
  } catch (error) {
    throw fileProblem(error, "write", path);
  }
}

/**
 * Adds each step that is due, from all ranks, to one VTKHDF file. A mesh that does not change is stored once.
 * A kill leaves the finished steps readable, and a restart continues the file.
 * @lacks ChunkSize, UseExternalComposite, UseExternalPartitions, WriteAllTimeSteps
 */
export const HDFWriter = defineWriter({
  name: "HDFWriter",
  properties: {
    /** Where to write. With `%t`, each step gets a file of its own. */
    fileName: fileNameWith("vtkhdf", "hdf", "h5"),
    /** Deflate's effort, from 1, the quickest, to 9, the smallest. With 0, nothing is compressed. */
    compressionLevel: integer(0, { min: 0, max: 9 }),
    /** The partitions that a mesh is stored in, for parallel readers. By default, as many as its first step has pieces. */
    numberOfPartitions: optional(integer(undefined, { min: 1, max: 1_000_000 })),
    ...ARRAY_CHOICE,
  },
  carries: (choice) => chosenFields(choice),
  validate: (properties) => checkArrayChoice(properties),
  needs: (properties) => ({ ChooseArraysToWrite: properties.chooseArraysToWrite }),
  rewind({ fileName }, context) {
    if (!namesEachStep(fileName)) withRewoundFile(fileName, context, (file) => file.removeIfBlank());
  },
  execute(input, properties, context) {
    const { step, time } = context;
    const [holding, leaves] = holdingOf(withChosenArrays(input, properties, context), context);
    const holdings = gather(holding, context);
    const answer = answersFrom(leaves);
    if (context.rank > 0) return answerTurns(answer, context);
    withRewoundFile(properties.fileName, context, (file) => {
      if (file.label && !(time > file.label.time)) {
        context.warn(
          "A step's time is not after that of the step before. Both are stored, but ParaView finds steps by their time.",
          "Give each step a later time than the last.",
        );
      }
      const turns = new Turns(answer, context);
      storeStep(new StepStore(file, turns, properties, context), holdings);
      turns.end();
      file.commit({ step, time });
    });
  },
});

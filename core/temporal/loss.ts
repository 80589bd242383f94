// What becomes of a result whose past a restart has lost.
import { CatalyzeError, type Place, type ProblemDetails, quote, refuse } from "../diagnostics/problem.ts";
import { outputPath } from "../pipeline/file-name.ts";
import { resolve } from "../platform/path.ts";
import { FOLDER } from "./store/store.ts";

export const folderSince = (step: number): string => `since_step_${step}`;

/** With a `folder`, it tells that outputs go there. */
export function startsAgain(
  subject: string,
  step: number,
  because: string,
  { place, remedy, folder }: ProblemDetails & { readonly folder?: string },
): CatalyzeError {
  const lines = [
    ...(folder ? [`Its earlier results stay, and those that would replace them go to ${folder}/.`] : []),
    remedy ?? "Call checkpoint whenever the simulation saves its own, and restart at the step after one.",
    `To begin anew in this output folder, remove its ${FOLDER}.`,
  ];
  return new CatalyzeError(`${subject} starts again at step ${step}, since ${because}`, {
    place,
    remedy: lines.join("\n"),
    failure: true,
  });
}

export function lacksSteps(subject: string, saved: number, step: number, place?: Place): CatalyzeError {
  const reason = `${subject} goes on from the checkpoint of step ${saved}, and lacks the steps between that and ${step}.`;
  return new CatalyzeError(reason, { place, remedy: "Save checkpoints more often to lose less." });
}

/** The path of the latest of these folders. It throws if the writer's file would not lie in that. */
export function redirect(fileName: unknown, folders: string[], root: string): string {
  const [latest] = folders.sort((a, b) => b.localeCompare(a, "en", { numeric: true }));
  const outputDirectory = resolve(root, latest);
  if (typeof fileName !== "string") return outputDirectory;
  if (outputPath(fileName, { step: 0, time: 0, outputDirectory }).startsWith(outputDirectory))
    return outputDirectory;
  refuse(
    `It would replace the results of an earlier run, since ${quote(fileName)} cannot go to ${latest}/`,
    "Give it another name, or one within the output folder",
  );
}

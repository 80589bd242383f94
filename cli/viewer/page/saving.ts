import type { PipelineState } from "../../../core/live/protocol.ts";
import { pipelinesToSave, type State } from "../session/state.ts";
import type { Page } from "./page.ts";

export function download(name: string, text: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}

export function downloadPipelines(pipelines: readonly PipelineState[]): void {
  for (const { definition } of pipelines)
    download("pipeline.json", `${JSON.stringify(definition, null, 2)}\n`);
}

export const canSaveToFile = ({ link }: State): boolean => link === "open";

/** Without a server to write it, the page hands out its own copy, so that no edit is lost with the connection. */
export function save({ state, editor }: Page): void {
  if (canSaveToFile(state)) void editor.save();
  else downloadPipelines(pipelinesToSave(state));
}

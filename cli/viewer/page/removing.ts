import { isAttached, isUnsaved, pipelineOf, type Selection } from "../session/state.ts";
import { focusTree, type Page } from "./page.ts";

/** Removes a node, or a pipeline that a page has added. The latter cannot be undone, so unsaved work gets a question. */
export function remove({ session: { state }, editor }: Page, { pipeline: id, node }: Selection): void {
  const pipeline = pipelineOf(state, id);
  if (!pipeline || !isAttached(state)) return;
  const mayGo = (): boolean =>
    !isUnsaved(state, pipeline) || confirm(`${pipeline.label} is not saved. Remove it all the same?`);
  if (node !== undefined) void editor.remove({ pipeline: id, node });
  else if (pipeline.isAdded && mayGo()) void editor.removePipeline(pipeline.id);
  focusTree();
}

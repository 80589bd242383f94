import type { JSX } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import { entryOf, memberOf } from "../../protocol/definition.ts";
import type { PanelProps } from "../page/page.ts";
import { Button } from "../parts/button.tsx";
import { Icon } from "../parts/icon.tsx";
import { ProblemNote } from "../parts/prose.tsx";
import { ResultView } from "../result/result-view.tsx";
import { catalogOf, currentPipeline, isEditing, keyOf, nodesIn } from "../session/state.ts";
import { layersOf } from "../session/viewing.ts";

const NOTICE_MILLISECONDS = 6000;

function Notices({ page: { state, session } }: PanelProps): JSX.Element {
  const { notice } = state;
  useEffect(() => {
    if (!notice || notice.isError) return undefined;
    const timer = setTimeout(() => session.update({ notice: undefined }), NOTICE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [notice, session]);
  return (
    <div class="notices" role="status">
      {notice && (
        <div class="notice">
          {notice.isError ? (
            <ProblemNote problem={notice} />
          ) : (
            <p>
              {notice.reason} {notice.remedy}
            </p>
          )}
          <Button icon="close" label="Dismiss" onPress={() => session.update({ notice: undefined })} />
        </div>
      )}
    </div>
  );
}

export function Stage({ page }: PanelProps): JSX.Element {
  const { state, editor, camera } = page;
  const { shown, looks, extracts, pending, drafts, selected } = state;
  // A status comes with every step, and most change nothing that is drawn.
  const revisions = state.status?.pipelines.map(({ revision }) => revision).join();
  const layers = useMemo(() => layersOf(state), [shown, looks, extracts, pending, drafts, revisions]);
  // The editor opens on the camera of the pipeline's first RenderView.
  useEffect(() => {
    const nodes = isEditing(state) ? Object.values(nodesIn(state, currentPipeline(state)?.id)) : [];
    const view = nodes.find(
      (node) => entryOf(catalogOf(state), memberOf(node, "type"))?.name === "RenderView",
    );
    if (view) camera.current?.set(view);
  }, []);
  function changeLook(id: string, settings: Readonly<Record<string, unknown>>): void {
    const address = shown.find((each) => keyOf(each) === id);
    if (address) void editor.setLook(address, settings);
  }
  return (
    <section class="stage" aria-label="Result">
      <ResultView
        layers={layers}
        selected={selected && keyOf(selected)}
        onSettings={changeLook}
        cameraRef={camera}
      />
      {layers.length === 0 && (
        <div class="placeholder">
          <h2>Nothing is shown</h2>
          <p>
            Open the eye <Icon name="hidden" /> beside a node to see it here.
          </p>
          {!isEditing(state) && <p>Until then, the simulation does no work for this page.</p>}
        </div>
      )}
      <Notices page={page} />
    </section>
  );
}

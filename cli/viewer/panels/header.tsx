import type { JSX } from "preact";
import { rounded } from "../../wording/units.ts";
import { SCENE_TYPES } from "../model/new-nodes.ts";
import { lackOf } from "../model/offers.ts";
import type { Page, PanelProps } from "../page/page.ts";
import { canSaveToFile, save } from "../page/saving.ts";
import { Button } from "../parts/button.tsx";
import { currentPipeline, hasUnsaved, isAttached, isEditing } from "../session/state.ts";
import { drawnIn } from "../session/viewing.ts";

function makePicture({ state, session, editor, camera }: Page): void {
  const isEmpty = drawnIn(state, currentPipeline(state)?.id).length === 0;
  const reason =
    lackOf(SCENE_TYPES, state.status?.available ?? []) ??
    (isEmpty ? "Nothing of this pipeline is shown in 3D. Show a node first." : undefined);
  if (reason) session.update({ notice: { reason, isError: true } });
  else if (camera.current) void editor.addScene(camera.current);
}

/** For datasets that are a series in time. */
function NextStep({ page: { state, session } }: PanelProps): JSX.Element {
  return (
    <>
      <span class="note">
        Step {state.status?.step}, time {rounded(state.status?.time ?? 0)}
      </span>
      <Button icon="advance" isOff={!isAttached(state)} onPress={() => session.send({ type: "advance" })}>
        Next step
      </Button>
    </>
  );
}

function Actions({ page }: PanelProps): JSX.Element {
  const { state, editor } = page;
  const isOff = !isAttached(state);
  const pipeline = currentPipeline(state);
  return (
    <>
      <span class="note" role="status">
        {state.pending.length > 0
          ? "Applying…"
          : hasUnsaved(state) && <span class="tag">Unsaved changes</span>}
      </span>
      <Button
        icon="undo"
        label="Undo"
        hint="Undo (Ctrl+Z)"
        isOff={isOff || state.past.length + state.drafts.length === 0}
        onPress={() => editor.undo()}
      />
      <Button
        icon="redo"
        label="Redo"
        hint="Redo (Ctrl+Shift+Z)"
        isOff={isOff || state.future.length === 0}
        onPress={() => editor.redo()}
      />
      <Button
        icon="camera"
        hint="Add the nodes that write what is on screen as a picture: Show, RenderView and Screenshot"
        isOff={isOff}
        onPress={() => makePicture(page)}
      >
        Make a screenshot output
      </Button>
      <Button
        hint={
          canSaveToFile(state) ? `Save to ${state.welcome?.file} (Ctrl+S)` : "Download the pipeline (Ctrl+S)"
        }
        isOff={!pipeline}
        onPress={() => save(page)}
      >
        Save
      </Button>
      <Button isPrimary isOff={!pipeline || state.link !== "open"} onPress={() => page.open("export")}>
        Export
      </Button>
      <Button icon="keys" label="Keyboard shortcuts" onPress={() => page.open("keys")} />
    </>
  );
}

export function Header({ page }: PanelProps): JSX.Element {
  const { welcome, status } = page.state;
  return (
    <header class="header">
      <h1>
        catalyze <span>{welcome?.mode}</span>
      </h1>
      <p class="title">{isEditing(page.state) && welcome?.title}</p>
      {status && (welcome?.steps ?? 0) > 1 && <NextStep page={page} />}
      {status && <Actions page={page} />}
    </header>
  );
}

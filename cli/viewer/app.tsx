import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { DialogName, Page } from "./page/page.ts";
import { AddDialog } from "./panels/add-dialog.tsx";
import { ConnectionBanner, LeftBehindBanner, Waiting } from "./panels/connection-states.tsx";
import { ExportDialog } from "./panels/export-dialog.tsx";
import { Header } from "./panels/header.tsx";
import { Information } from "./panels/information.tsx";
import { Inspector } from "./panels/inspector.tsx";
import { KeysDialog } from "./panels/keys-dialog.tsx";
import { RunBar } from "./panels/run-bar.tsx";
import { Stage } from "./panels/stage.tsx";
import { SteeringPanel } from "./panels/steering.tsx";
import { TreePanel } from "./panels/tree.tsx";
import type { SceneHandle } from "./result/content/props.ts";
import type { Session } from "./session/session.ts";
import { hasUnsaved, isEditing, type State } from "./session/state.ts";
import { takeShortcut } from "./shortcuts.ts";

const DIALOGS = { add: AddDialog, export: ExportDialog, keys: KeysDialog };

function useSessionState(session: Session): State {
  const [, setState] = useState(session.state);
  useLayoutEffect(() => session.subscribe(() => setState(session.state)), [session]);
  return session.state;
}

export function App({ session, editor }: Pick<Page, "session" | "editor">): JSX.Element {
  const state = useSessionState(session);
  const [dialog, open] = useState<DialogName | undefined>(undefined);
  const camera = useRef<SceneHandle | null>(null);
  const page: Page = { state, session, editor, camera, open };

  useLayoutEffect(() => {
    const listener = (event: KeyboardEvent): void =>
      takeShortcut(event, { state: session.state, session, editor, camera, open });
    addEventListener("keydown", listener);
    return () => removeEventListener("keydown", listener);
  }, [session, editor]);

  const title = `${hasUnsaved(state) ? "• " : ""}${state.welcome?.title ?? "Connecting"} – catalyze`;
  useEffect(() => {
    document.title = title;
  }, [title]);

  const Dialog = dialog && DIALOGS[dialog];
  return (
    <>
      <Header page={page} />
      {state.status && !isEditing(state) && <RunBar page={page} />}
      <SteeringPanel page={page} />
      {state.status && <ConnectionBanner page={page} />}
      {state.leftBehind.length > 0 && <LeftBehindBanner page={page} />}
      {state.status ? (
        <main class="workspace">
          <div class="sidebar">
            <TreePanel page={page} />
            <Information page={page} />
          </div>
          <Inspector page={page} />
          <Stage page={page} />
        </main>
      ) : (
        <Waiting page={page} />
      )}
      {Dialog && <Dialog page={page} />}
    </>
  );
}

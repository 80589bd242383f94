import type { JSX } from "preact";
import type { NodeAddress } from "../../../core/live/protocol.ts";
import type { CatalogEntry } from "../../inspect/catalog/catalog.ts";
import { withCamera } from "../model/new-nodes.ts";
import type { PanelProps } from "../page/page.ts";
import { Button } from "../parts/button.tsx";
import { isAmong, nodeAt } from "../session/state.ts";
import { showsOf, toggled } from "../session/viewing.ts";

const NOTHING_DRAWN = { reason: "Nothing is drawn in 3D yet.", remedy: "Show a node first.", isError: true };

interface PictureProps extends PanelProps {
  readonly address: NodeAddress;
  readonly entry: CatalogEntry;
}

/** For a view, or a writer of one. */
export function PictureActions({ page, address, entry }: PictureProps): JSX.Element {
  const { state, session, editor, camera } = page;
  function takeCamera(): void {
    const settings = camera.current?.get();
    if (settings) void editor.changeNode(address, (view) => withCamera(view, { ...settings }));
    else session.update({ notice: NOTHING_DRAWN });
  }
  function arrange(): void {
    session.update({ shown: showsOf(state, address) });
    camera.current?.set(nodeAt(state, address) ?? {});
  }
  return (
    <div class="actions">
      <Button icon="shown" onPress={() => session.update(toggled(state, address))}>
        {isAmong(address, state.shown) ? "Close the preview" : "Preview the picture"}
      </Button>
      {entry.name === "RenderView" && (
        <>
          <Button hint="Show only this view's Shows, from its camera" onPress={arrange}>
            Open in 3D
          </Button>
          <Button icon="camera" onPress={takeCamera}>
            Take the camera from the view
          </Button>
        </>
      )}
    </div>
  );
}

import type { JSX } from "preact";
import type { PanelProps } from "../page/page.ts";
import { Dialog } from "../parts/dialog.tsx";

const KEYS = {
  Anywhere: [
    ["Ctrl+K", "Add a node"],
    ["Ctrl+Z", "Undo"],
    ["Ctrl+Shift+Z", "Redo"],
    ["Ctrl+S", "Save"],
  ],
  "In the tree": [
    ["↑ ↓ ← →", "Select"],
    ["Space", "Show or hide"],
    ["Enter", "Go to the properties"],
    ["F2", "Rename"],
    ["Delete", "Remove"],
  ],
  "In a field": [
    ["Enter", "Apply"],
    ["Escape", "Drop what was typed, or go back to the tree"],
  ],
};

export function KeysDialog({ page }: PanelProps): JSX.Element {
  return (
    <Dialog title="Keyboard shortcuts" onClose={() => page.open(undefined)}>
      <div class="keys">
        {Object.entries(KEYS).map(([place, keys]) => (
          <section key={place}>
            <h3>{place}</h3>
            <dl>
              {keys.map(([key, action]) => (
                <div key={key}>
                  <dt>
                    <kbd>{key}</kbd>
                  </dt>
                  <dd>{action}</dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
        <p class="note">On a Mac, ⌘ works in place of Ctrl.</p>
      </div>
    </Dialog>
  );
}

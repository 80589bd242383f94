import type { Page } from "./page/page.ts";
import { save } from "./page/saving.ts";
import { isAttached } from "./session/state.ts";

/** The keys that work anywhere on the page. */
export function takeShortcut(event: KeyboardEvent, page: Page): void {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || document.querySelector("dialog[open]")) return;
  const key = event.key.toLowerCase();
  const field = event.target instanceof HTMLInputElement ? event.target : undefined;
  const isTyping = field?.dataset.typing !== undefined;
  if (key === "s") {
    // Leaving a field applies what was typed in it.
    field?.blur();
    field?.focus();
    save(page);
  } else if (key === "k") {
    if (isAttached(page.state)) page.open("add");
  } else if ((key === "z" || key === "y") && !isTyping) {
    void (key === "y" || event.shiftKey ? page.editor.redo() : page.editor.undo());
  } else return;
  event.preventDefault();
}

// What every panel is given.
import type { RefObject } from "preact";
import type { SceneHandle } from "../result/content/props.ts";
import type { Editor } from "../session/editor.ts";
import type { Session } from "../session/session.ts";
import type { State } from "../session/state.ts";

export type DialogName = "add" | "export" | "keys";

export interface Page {
  readonly state: State;
  readonly session: Session;
  readonly editor: Editor;
  readonly camera: RefObject<SceneHandle | null>;
  open(dialog: DialogName | undefined): void;
}

export interface PanelProps {
  readonly page: Page;
}

/** The ids of the elements to which keys move the focus. */
export const NAME_FIELD = "node-name";
export const FORM = "properties";
export const TREE = "tree";

/** Moves the focus to the tree, which has one tab stop and names its selected row. */
export function focusTree(): void {
  document.getElementById(TREE)?.focus();
}

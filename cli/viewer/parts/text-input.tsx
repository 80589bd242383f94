import type { JSX } from "preact";
import { useState } from "preact/hooks";

/** What ties a control to its label, its help and its error. */
export interface Labelling {
  readonly id?: string;
  readonly "aria-label"?: string;
  readonly "aria-describedby"?: string;
  readonly "aria-invalid"?: boolean;
}

interface TextInputProps extends Labelling {
  readonly text: string;
  readonly placeholder?: string;
  readonly disabled?: boolean;
  /** The id of a list of suggestions. */
  readonly list?: string;
  onCommit(text: string): void;
}

/** Keeps what is being typed, whatever arrives meanwhile. Enter or leaving applies it, and Escape drops it. */
export function TextInput({ text, onCommit, ...attributes }: TextInputProps): JSX.Element {
  const [typed, setTyped] = useState<string | undefined>(undefined);
  function commit({ value }: HTMLInputElement): void {
    setTyped(undefined);
    if (typed !== undefined && value !== text) onCommit(value);
  }
  return (
    <input
      type="text"
      autocomplete="off"
      spellcheck={false}
      {...attributes}
      value={typed ?? text}
      data-typing={typed === undefined ? undefined : ""}
      onInput={(event) => setTyped(event.currentTarget.value)}
      onBlur={(event) => commit(event.currentTarget)}
      onKeyDown={(event) => {
        if (event.key === "Enter" && !event.isComposing) commit(event.currentTarget);
        if (event.key !== "Escape" || typed === undefined) return;
        event.stopPropagation();
        setTyped(undefined);
      }}
    />
  );
}

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Problem } from "../../../core/live/protocol.ts";
import { ProblemNote } from "../parts/prose.tsx";
import { TextInput } from "../parts/text-input.tsx";

interface CheckedFieldProps {
  readonly id: string;
  readonly label: string;
  readonly text: string;
  readonly placeholder?: string;
  readonly isOff: boolean;
  onCommit(text: string): Promise<Problem | undefined>;
}

/** A text that is no property of a node. If it is refused, it stays, with the reason below it. */
export function CheckedField({
  id,
  label,
  text,
  placeholder,
  isOff,
  onCommit,
}: CheckedFieldProps): JSX.Element {
  const [refused, setRefused] = useState<{ text: string; problem: Problem } | undefined>(undefined);
  async function commit(typed: string): Promise<void> {
    setRefused(undefined);
    const problem = await onCommit(typed);
    if (problem) setRefused({ text: typed, problem });
  }
  return (
    <div class="field inline">
      <label for={id}>{label}</label>
      <div class="control">
        <TextInput
          {...{ id, placeholder }}
          disabled={isOff}
          text={refused?.text ?? text}
          aria-invalid={refused && true}
          aria-describedby={`${id}-problem`}
          onCommit={commit}
        />
      </div>
      {refused && <ProblemNote id={`${id}-problem`} problem={refused.problem} />}
    </div>
  );
}

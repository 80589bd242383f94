import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

interface PickerProps {
  readonly type: "color" | "range";
  readonly label: string;
  readonly value: string;
  onPick(value: string): void;
}

const SHARE = { min: 0, max: 1, step: 0.05 };

/** A colour, or a share from 0 to 1. It is set only when `value` changes, so that a new step cannot undo a drag. */
export function Picker({ type, label, value, onPick }: PickerProps): VNode {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (input.current) input.current.value = value;
  }, [value]);
  return (
    <input
      ref={input}
      {...(type === "range" ? { type, ...SHARE } : { type })}
      aria-label={label}
      title={label}
      onChange={({ currentTarget }) => onPick(currentTarget.value)}
    />
  );
}

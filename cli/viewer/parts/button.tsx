import type { ComponentChildren, JSX } from "preact";
import { Icon, type IconName } from "./icon.tsx";

interface ButtonProps {
  readonly icon?: IconName;
  /** Names a button that has only an icon. */
  readonly label?: string;
  readonly hint?: string;
  readonly isPrimary?: boolean;
  readonly isOff?: boolean;
  readonly children?: ComponentChildren;
  onPress(): void;
}

/** One that is off stays focusable, so that the focus is not lost when it turns off under the user's hand. */
export function Button({ icon, label, hint, isPrimary, isOff, children, onPress }: ButtonProps): JSX.Element {
  return (
    <button
      type="button"
      class={isPrimary ? "button primary" : children ? "button" : "button bare"}
      aria-label={label}
      aria-disabled={isOff || undefined}
      title={hint ?? label}
      onClick={() => isOff || onPress()}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

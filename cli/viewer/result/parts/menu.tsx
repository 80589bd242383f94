import type { VNode } from "preact";

interface MenuProps {
  readonly label: string;
  /** Shows the label, which is otherwise only a tip. */
  readonly isLabelled?: boolean;
  readonly options: readonly string[];
  readonly chosen: number;
  onChoose(index: number): void;
}

/** Options go by their place, since two of them may read alike. */
export function Menu({ label, isLabelled, options, chosen, onChoose }: MenuProps): VNode {
  return (
    <label class="result-field" title={label}>
      {isLabelled && <span>{label}</span>}
      <select
        aria-label={label}
        value={chosen}
        onChange={({ currentTarget }) => onChoose(currentTarget.selectedIndex)}
      >
        {options.map((text, at) => (
          <option key={at} value={at}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

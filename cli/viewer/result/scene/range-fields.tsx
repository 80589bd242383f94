import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Range } from "../../../../core/rendering/color/scale.ts";
import type { Style } from "../../../../core/rendering/scene/style.ts";
import { shortened } from "../../../wording/units.ts";
import { readNumber } from "../../model/field-text.ts";
import type { StyleChanges } from "../content/settings.ts";

interface RangeFieldsProps {
  /** That of the legend. */
  readonly range: Range;
  readonly style: Style;
  change(changes: StyleChanges): void;
}

function faultOf([low, high]: readonly number[], { useLogScale }: Style): string {
  if (!Number.isFinite(low + high)) return "Give a number.";
  if (low >= high) return "The low end must lie below the high end.";
  return useLogScale && low <= 0 ? "A logarithmic scale must start above zero." : "";
}

/** The two ends of the colour map. They follow the data until one is typed. */
export function RangeFields({ range, style, change }: RangeFieldsProps): VNode {
  // A step that arrives must not take away what is being typed.
  const [draft, setDraft] = useState<{ end: number; text: string }>();
  const ends = style.colorRange ?? shortened(range, 4);
  function commit(input: HTMLInputElement, end: number): void {
    const colorRange = ends.with(end, Number(readNumber(input.value)));
    input.setCustomValidity(faultOf(colorRange, style));
    if (input.reportValidity()) change({ colorRange });
  }
  return (
    <span class="result-field">
      {["Low", "High"].map((name, end) => (
        <input
          key={name}
          class="result-number"
          style={{ "--characters": Math.max(...ends.map((value) => String(value).length)) }}
          aria-label={`${name} end of the colours`}
          title={`${name} end of the colours`}
          value={draft?.end === end ? draft.text : String(ends[end])}
          onFocus={({ currentTarget }) => setDraft({ end, text: currentTarget.value })}
          onInput={({ currentTarget }) => {
            currentTarget.setCustomValidity("");
            setDraft({ end, text: currentTarget.value });
          }}
          onChange={({ currentTarget }) => commit(currentTarget, end)}
          onBlur={({ currentTarget }) => {
            currentTarget.setCustomValidity("");
            setDraft(undefined);
          }}
        />
      ))}
      <button
        type="button"
        title="Let the range follow the data"
        aria-pressed={!style.colorRange}
        onClick={() => change({ colorRange: style.colorRange ? undefined : ends })}
      >
        Auto
      </button>
    </span>
  );
}

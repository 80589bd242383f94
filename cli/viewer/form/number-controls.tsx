import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { formatEnds } from "../../wording/units.ts";
import type { Range } from "../model/arrays.ts";
import { readNumber, readNumbers, toText } from "../model/field-text.ts";
import { partNames } from "../model/form.ts";
import { valueAt } from "../model/numbers.ts";
import { TextInput } from "../parts/text-input.tsx";
import type { ControlProps } from "./control.ts";

const SLIDER_STEPS = 100;
/** These are values of the array that the node works on. */
const DATA_VALUES = ["isosurfaces", "value", "lowerThreshold", "upperThreshold"];

function sliderRange({ name, property, surroundings }: ControlProps): Range | undefined {
  if (DATA_VALUES.includes(name)) return surroundings.range;
  return property.type === "number" && property.min === 0 && property.max === 1 ? [0, 1] : undefined;
}

interface SliderProps {
  readonly label: string;
  readonly range: Range;
  readonly value: number;
  onChange(value: number): void;
}

/** It applies its value when it is let go, since each edit runs the pipeline. */
function Slider({ label, range, value, onChange }: SliderProps): JSX.Element {
  const [held, setHeld] = useState<number | undefined>(undefined);
  const [least, greatest] = range;
  const [from, to] = formatEnds(range);
  const shown = held === undefined ? value : valueAt(range, held / SLIDER_STEPS);
  return (
    <div class="slider">
      <span>{from}</span>
      <input
        type="range"
        aria-label={`Slider for ${label}`}
        aria-valuetext={String(shown)}
        max={SLIDER_STEPS}
        value={held ?? Math.round((SLIDER_STEPS * (value - least)) / (greatest - least))}
        onInput={(event) => setHeld(event.currentTarget.valueAsNumber)}
        onChange={(event) => {
          setHeld(undefined);
          onChange(valueAt(range, event.currentTarget.valueAsNumber / SLIDER_STEPS));
        }}
      />
      <span>{to}</span>
    </div>
  );
}

/** One number, or a list of any length. */
export function NumberControl(props: ControlProps): JSX.Element {
  const { label, property, value = property.default, labelling, onChange } = props;
  const isList = property.type === "list";
  const range = sliderRange(props);
  const [only = range?.[props.name === "upperThreshold" ? 1 : 0], ...more] = [value].flat();
  return (
    <>
      <TextInput
        {...labelling}
        text={toText(value)}
        placeholder={isList ? "Numbers, with commas between" : "Not set"}
        onCommit={(text) => onChange(isList ? readNumbers(text) : readNumber(text))}
      />
      {/* The slider's place is kept, or the fields below would move under the pointer when the figures come. */}
      {DATA_VALUES.includes(props.name) && !props.surroundings.figures && more.length === 0 && (
        <div class="slider" />
      )}
      {range && range[0] < range[1] && typeof only === "number" && more.length === 0 && (
        <Slider label={label} range={range} value={only} onChange={(to) => onChange(isList ? [to] : to)} />
      )}
    </>
  );
}

/** A list of fixed length. It is applied once every part is filled in, or none is. */
export function VectorControl(props: ControlProps): JSX.Element {
  const { name, label, property, value = property.default, labelling, onChange } = props;
  const parts = partNames(name, property.length ?? 0);
  const [unfinished, setUnfinished] = useState<{ of: string; items: unknown[] } | undefined>(undefined);
  const isUnfinished = unfinished?.of === toText(value);
  const given: readonly unknown[] = isUnfinished ? unfinished.items : Array.isArray(value) ? value : [];

  function commit(at: number, text: string): void {
    const pasted = readNumbers(text);
    const isWhole = Array.isArray(pasted) && pasted.length === parts.length;
    const items = isWhole
      ? pasted
      : parts.map((_, index) => (index === at ? readNumber(text) : given[index]));
    const count = items.filter((item) => item !== undefined).length;
    const isPartial = count > 0 && count < parts.length;
    setUnfinished(isPartial ? { of: toText(value), items } : undefined);
    if (!isPartial) onChange(count > 0 ? items : undefined);
  }

  return (
    <>
      <div class={parts.length === 3 ? "vector" : "vector pairs"}>
        {parts.map((part, at) => (
          <TextInput
            key={part}
            {...labelling}
            id={at === 0 ? labelling.id : undefined}
            aria-label={`${label} ${part}`}
            text={toText(given[at])}
            placeholder={part}
            onCommit={(text) => commit(at, text)}
          />
        ))}
      </div>
      {isUnfinished && <p class="note">Fill in all {parts.length} numbers to apply them.</p>}
    </>
  );
}

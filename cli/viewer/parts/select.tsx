import type { JSX } from "preact";
import type { Labelling } from "./text-input.tsx";

export interface Option {
  readonly value: string;
  readonly label: string;
}

interface SelectProps extends Labelling {
  readonly value: string;
  readonly options: readonly Option[];
  /** What to call the empty value, where it may be chosen. */
  readonly none?: string;
  onChoose(value: string): void;
}

export const asOptions = (values: readonly string[]): Option[] =>
  values.map((value) => ({ value, label: value }));

/** The present value is always among the options, so that the form shows what the pipeline says. */
export function Select({ value, options, none, onChoose, ...attributes }: SelectProps): JSX.Element {
  const offered = none === undefined ? options : [{ value: "", label: none }, ...options];
  const all = offered.some((option) => option.value === value)
    ? offered
    : [...offered, ...asOptions([value])];
  return (
    <select {...attributes} value={value} onChange={(event) => onChoose(event.currentTarget.value)}>
      {all.map((option) => (
        <option key={option.value} value={option.value}>
          {option.label}
        </option>
      ))}
    </select>
  );
}

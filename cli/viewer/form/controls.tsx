// The control for each type of property.
import type { JSX } from "preact";
import { matchName } from "../../../core/pipeline/property.ts";
import { type Color, toHex } from "../../../core/rendering/color/color.ts";
import { PRESET_NAMES } from "../../../core/rendering/color/maps.ts";
import { arrayNamed, fittingArrays, namesFor, PLACE_NAMES, rangeOf, referenceTo } from "../model/arrays.ts";
import {
  anyToText,
  isNumeric,
  isPlaceholder,
  readAnything,
  readNumbers,
  toText,
} from "../model/field-text.ts";
import { firstVariant } from "../model/first-values.ts";
import { variantOf } from "../model/form.ts";
import { formatRange } from "../model/numbers.ts";
import { Button } from "../parts/button.tsx";
import { asOptions, Select } from "../parts/select.tsx";
import { TextInput } from "../parts/text-input.tsx";
import type { ControlProps } from "./control.ts";
import { NumberControl, VectorControl } from "./number-controls.tsx";

/** These are formulas over the input's arrays. */
const FORMULAS = ["function", "queryString", "when"];
const OWN_COLORS = "Your own colours";

function TextControl({
  name,
  property,
  value,
  labelling,
  surroundings,
  onChange,
}: ControlProps): JSX.Element {
  const suggestions = namesFor(name, surroundings.figures);
  const list = suggestions.length > 0 ? `${labelling.id}-names` : undefined;
  const figures = name === "when" ? surroundings.conditionFigures : surroundings.figures;
  const arrays = FORMULAS.includes(name) ? fittingArrays(figures) : [];
  return (
    <>
      <TextInput
        {...labelling}
        list={list}
        text={toText(value ?? property.default)}
        placeholder={property.optional ? "Not set" : property.description ? undefined : "Add one"}
        onCommit={(text) => onChange(text || (property.default ? "" : undefined))}
      />
      {list && (
        <datalist id={list}>
          {suggestions.map((suggestion) => (
            <option key={suggestion} value={suggestion} />
          ))}
        </datalist>
      )}
      {arrays.length > 0 && <p class="note">Arrays: {arrays.map((array) => array.name).join(", ")}</p>}
    </>
  );
}

function BooleanControl({
  property,
  value = property.default,
  labelling,
  onChange,
}: ControlProps): JSX.Element {
  if (property.default !== undefined) {
    const toggle = (event: { currentTarget: HTMLInputElement }): void =>
      onChange(event.currentTarget.checked);
    return <input {...labelling} type="checkbox" checked={Boolean(value)} onChange={toggle} />;
  }
  return (
    <Select
      {...labelling}
      value={value === undefined ? "" : value ? "On" : "Off"}
      none="Automatic"
      options={asOptions(["On", "Off"])}
      onChoose={(chosen) => onChange(chosen ? chosen === "On" : undefined)}
    />
  );
}

function ChoiceControl({ property, value, labelling, surroundings, onChange }: ControlProps): JSX.Element {
  const choices = property.choices ?? surroundings.sources;
  const given = toText(value ?? property.default);
  return (
    <Select
      {...labelling}
      value={(property.choices && matchName(given, choices)) ?? given}
      none={property.default === undefined ? "Automatic" : undefined}
      options={asOptions(choices)}
      onChoose={(chosen) => onChange(chosen || undefined)}
    />
  );
}

function ArrayControl({ property, value, labelling, surroundings, onChange }: ControlProps): JSX.Element {
  const { figures } = surroundings;
  const arrays = fittingArrays(figures, property.components);
  const options = arrays.map(({ name, association }) => ({
    value: `${association} ${name}`,
    label: `${name} (${PLACE_NAMES[association]})`,
  }));
  const placeholders = Object.entries(surroundings.parameters).flatMap(([name, given]) =>
    arrayNamed(given, figures) ? `\${${name}}` : [],
  );
  const array = arrayNamed(value, figures);
  const range = rangeOf(array);
  function choose(chosen: string): void {
    const found = arrays[options.findIndex((option) => option.value === chosen)];
    onChange(found ? referenceTo(found, figures) : chosen || undefined);
  }
  const current = options[array ? arrays.indexOf(array) : -1]?.value ?? toText([value].flat().at(-1));
  return (
    <>
      <Select
        {...labelling}
        value={current}
        none="Not set"
        options={[...options, ...asOptions(placeholders)]}
        onChoose={choose}
      />
      {array && range && (
        <p class="note">
          {array.components > 1 ? "Magnitude" : "Range"}: {formatRange(range, array.type)}
        </p>
      )}
      {!array && current && (
        <p class="note">{figures ? "The input has no such array." : "Range: not measured"}</p>
      )}
    </>
  );
}

function ColorControl({ label, property, value, labelling, onChange }: ControlProps): JSX.Element {
  const given = value ?? property.default;
  const isTriple =
    Array.isArray(given) && given.length === 3 && given.every((part) => part >= 0 && part <= 1);
  const text = isTriple ? toHex(given as unknown as Color) : toText(given);
  const read = (typed: string): unknown => (/^\s*[[(\d.]/.test(typed) ? readNumbers(typed) : typed.trim());
  return (
    <div class="row">
      <input
        type="color"
        class={given === undefined ? "unset" : undefined}
        aria-label={`Picker for ${label}`}
        key={text}
        defaultValue={/^#[\da-f]{6}$/i.test(text) ? text : "#808080"}
        onChange={(event) => onChange(event.currentTarget.value)}
      />
      <TextInput
        {...labelling}
        text={text}
        placeholder="#rrggbb"
        onCommit={(to) => onChange(read(to) || undefined)}
      />
    </div>
  );
}

/** A list of texts or colours, with a row for each, and an empty one to add to it. */
function ListControl(props: ControlProps): JSX.Element {
  const { label, property, value = property.default, labelling, onChange } = props;
  const items: unknown[] = value === undefined ? [] : [value].flat();
  const change = (at: number, item: unknown): void =>
    onChange(item === undefined ? items.toSpliced(at, 1) : items.toSpliced(at, 1, item));
  return (
    <>
      {[...items, undefined].map((item, at) => (
        <div class="row" key={at}>
          <div class="item">
            <Control
              {...props}
              label={`${label} ${at + 1}`}
              property={property.item ?? property}
              value={item}
              labelling={{
                ...labelling,
                id: at === 0 ? labelling.id : `${labelling.id}-${at}`,
                "aria-label": `${label} ${at + 1}`,
              }}
              onChange={(changed) => change(at, changed)}
            />
          </div>
          <Button
            icon="close"
            label={`Remove ${label} ${at + 1}`}
            isOff={at === items.length}
            onPress={() => change(at, undefined)}
          />
        </div>
      ))}
    </>
  );
}

function ColorMapControl(props: ControlProps): JSX.Element {
  const { property, value = property.default, labelling, onChange } = props;
  const isOwn = Array.isArray(value);
  return (
    <>
      <Select
        {...labelling}
        value={isOwn ? OWN_COLORS : (matchName(toText(value), PRESET_NAMES) ?? toText(value))}
        options={asOptions([...PRESET_NAMES, OWN_COLORS])}
        onChoose={(chosen) => onChange(chosen === OWN_COLORS ? ["#000000", "#ffffff"] : chosen)}
      />
      {isOwn && (
        <ListControl
          {...props}
          property={{ type: "list", item: { type: "color" } }}
          labelling={{ ...labelling, id: `${labelling.id}-colors` }}
        />
      )}
    </>
  );
}

/** Only the type. Its properties are fields of their own. */
function VariantControl({
  name,
  property,
  value,
  labelling,
  surroundings,
  onChange,
}: ControlProps): JSX.Element {
  return (
    <Select
      {...labelling}
      value={variantOf(property, value).type}
      options={asOptions(Object.keys(property.variants ?? {}))}
      onChoose={(type) => onChange(firstVariant(name, type, surroundings.figures))}
    />
  );
}

/** For a value that no other control can show, such as a parameter in place of a choice. */
function JsonControl({ value, labelling, onChange }: ControlProps): JSX.Element {
  return (
    <TextInput {...labelling} text={anyToText(value)} onCommit={(text) => onChange(readAnything(text))} />
  );
}

type ControlType = (props: ControlProps) => JSX.Element;

const BY_TYPE: Readonly<Record<string, ControlType>> = {
  array: ArrayControl,
  boolean: BooleanControl,
  choice: ChoiceControl,
  color: ColorControl,
  colorMap: ColorMapControl,
  input: ChoiceControl,
  list: ListControl,
  text: TextControl,
  variant: VariantControl,
};

function controlFor({ property, value }: ControlProps): ControlType {
  if (isNumeric(property) || (isNumeric(property.item) && !property.length)) return NumberControl;
  if (isPlaceholder(value) && property.type !== "text") return JsonControl;
  return isNumeric(property.item) ? VectorControl : (BY_TYPE[property.type] ?? JsonControl);
}

export function Control(props: ControlProps): JSX.Element {
  const Chosen = controlFor(props);
  return <Chosen {...props} />;
}

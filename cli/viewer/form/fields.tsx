import type { JSX } from "preact";
import type { Problem } from "../../../core/live/protocol.ts";
import type { CatalogProperties, CatalogProperty } from "../../inspect/catalog/catalog.ts";

import { filled, isSame, type Members, memberOf, withMember } from "../../protocol/definition.ts";
import { isPlaceholder, labelOf, toText } from "../model/field-text.ts";
import { variantOf } from "../model/form.ts";
import { Button } from "../parts/button.tsx";
import { ProblemNote, Prose } from "../parts/prose.tsx";
import type { Surroundings } from "./control.ts";
import { Control } from "./controls.tsx";

export interface Refusal {
  readonly field?: readonly string[];
  readonly problem: Problem;
}

interface Shared {
  readonly surroundings: Surroundings;
  readonly refusal?: Refusal;
}

interface FieldProps extends Shared {
  readonly keys: string[];
  readonly property: CatalogProperty;
  readonly value: unknown;
  onChange(value: unknown, field: string[]): void;
}

function Field({ keys, property, value, surroundings, refusal, onChange }: FieldProps): JSX.Element {
  const name = keys[keys.length - 1];
  const label = labelOf(name);
  const id = `field-${keys.join("-")}`;
  const problem = isSame(refusal?.field, keys) ? refusal?.problem : undefined;
  const resolved = filled(value, surroundings.parameters);
  const canBeLeftOut = property.optional || property.default !== undefined;
  const canReset = value !== undefined && canBeLeftOut && !isSame(value, property.default);
  const variant = property.variants && !isPlaceholder(value) && variantOf(property, value);
  const isCheckbox = property.type === "boolean" && property.default !== undefined && !isPlaceholder(value);
  function reset(): void {
    onChange(undefined, keys);
    document.getElementById(id)?.focus();
  }
  return (
    <div class={isCheckbox ? "field checkbox" : "field"}>
      <label for={id}>{label}</label>
      <div class="control">
        <Control
          {...{ name, label, property, value, surroundings }}
          labelling={{ id, "aria-describedby": `${id}-problem ${id}-help`, "aria-invalid": problem && true }}
          onChange={(changed) => onChange(changed, keys)}
        />
        {!variant && !isSame(resolved, value) && <p class="note">With its parameters: {toText(resolved)}</p>}
      </div>
      {canReset && (
        <Button
          icon="reset"
          label={`Reset ${label}`}
          hint={property.default === undefined ? "Leave it out" : `Reset to ${toText(property.default)}`}
          onPress={reset}
        />
      )}
      {problem && <ProblemNote id={`${id}-problem`} problem={problem} />}
      <p class="help" id={`${id}-help`}>
        <Prose text={property.description ?? ""} />
      </p>
      {variant && Object.keys(variant.properties).length > 0 && (
        <fieldset class="nested" aria-label={variant.type} key={variant.type}>
          <Fields
            {...{ surroundings, refusal, keys }}
            properties={variant.properties}
            holder={variant.members}
            onChange={(inner, to, field) => onChange(withMember(variant.members, inner, to), field)}
          />
        </fieldset>
      )}
    </div>
  );
}

interface FieldsProps extends Shared {
  readonly properties: CatalogProperties;
  /** By default, all. */
  readonly names?: readonly string[];
  /** The node or sub-object, and the keys that lead to it. */
  readonly holder: Members;
  readonly keys?: readonly string[];
  onChange(name: string, value: unknown, field: string[]): void;
}

export function Fields(props: FieldsProps): JSX.Element {
  const { properties, names = Object.keys(properties), holder, keys = [], onChange } = props;
  return (
    <>
      {names.map((name) => (
        <Field
          key={name}
          keys={[...keys, name]}
          property={properties[name]}
          value={memberOf(holder, name)}
          surroundings={props.surroundings}
          refusal={props.refusal}
          onChange={(value, field) => onChange(name, value, field)}
        />
      ))}
    </>
  );
}

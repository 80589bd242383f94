// The toolbar's fields for how one layer is drawn.
import type { VNode } from "preact";
import { COMPONENT_AXES } from "../../../../core/data/array.ts";
import type { ArrayFigures } from "../../../../core/live/protocol.ts";
import { toHex } from "../../../../core/rendering/color/color.ts";
import { PRESET_NAMES } from "../../../../core/rendering/color/maps.ts";
import type { Actor } from "../../../../core/rendering/scene/actors.ts";
import { STYLE, type Style } from "../../../../core/rendering/scene/style.ts";
import type { StyleChanges } from "../content/settings.ts";
import { Menu } from "../parts/menu.tsx";
import { arrayIn, colorArrays, coloringBy, NO_COLORING } from "./colorings.ts";
import { Picker } from "./picker.tsx";
import { RangeFields } from "./range-fields.tsx";
import type { Shown } from "./shown.ts";

interface FieldProps {
  readonly style: Style;
  change(changes: StyleChanges): void;
}

interface StyleFieldsProps {
  readonly shown: Shown;
  readonly actor: Actor;
  change(changes: StyleChanges): void;
}

const plainColorOf = ({ style, faceColor, lineColor }: Actor): string =>
  toHex(/Outline|Wireframe/.test(style.representation) ? lineColor : faceColor);

function RepresentationMenu({ style, change }: FieldProps): VNode {
  // Only a RenderView draws a volume.
  const names = (STYLE.representation.choices ?? []).filter(
    (name) => name !== "Volume" || name === style.representation,
  );
  return (
    <Menu
      label="Representation"
      options={names}
      chosen={names.indexOf(style.representation)}
      onChoose={(at) => change({ representation: names[at] })}
    />
  );
}

function ColorByMenu({ shown: { style, layer }, actor, change }: StyleFieldsProps): VNode {
  const figures = layer.extract?.figures;
  const arrays = style.representation === "Outline" ? [] : colorArrays(figures);
  const used = arrayIn(figures, actor.coloring?.reference);
  const choices: [string, StyleChanges][] = arrays.map((array) => [
    array.association === "CELLS" ? `${array.name} (cells)` : array.name,
    coloringBy(array, figures),
  ]);
  const solid = style.representation === "Volume" ? { representation: "Surface" } : {};
  choices.unshift(["Solid colour", { ...NO_COLORING, ...solid, color: plainColorOf(actor) }]);
  return (
    <Menu
      label="Colour by"
      options={choices.map(([text]) => text)}
      chosen={used ? 1 + arrays.indexOf(used) : 0}
      onChoose={(at) => change(choices[at][1])}
    />
  );
}

function ComponentMenu({ array, style, change }: FieldProps & { readonly array: ArrayFigures }): VNode {
  const axes = COMPONENT_AXES[array.components]?.split(" ");
  const names = Array.from({ length: array.components }, (_, at) => axes?.[at] ?? String(at));
  return (
    <Menu
      label="Component"
      options={["Magnitude", ...names]}
      chosen={(style.component ?? -1) + 1}
      onChoose={(at) => change({ component: at > 0 ? at - 1 : undefined })}
    />
  );
}

function ColorMapMenu({ style: { colorMap, rgbPoints }, change }: FieldProps): VNode {
  const preset = rgbPoints || typeof colorMap !== "string" ? -1 : PRESET_NAMES.indexOf(colorMap);
  return (
    <Menu
      label="Colour map"
      options={preset < 0 ? [...PRESET_NAMES, "Your own"] : PRESET_NAMES}
      chosen={preset < 0 ? PRESET_NAMES.length : preset}
      onChoose={(at) => change({ colorMap: PRESET_NAMES[at], rgbPoints: undefined })}
    />
  );
}

export function StyleFields({ shown, actor, change }: StyleFieldsProps): VNode {
  const { style, layer } = shown;
  const figures = layer.extract?.figures;
  const array = arrayIn(figures, actor.coloring?.reference);
  return (
    <>
      <RepresentationMenu style={style} change={change} />
      <ColorByMenu shown={shown} actor={actor} change={change} />
      {array && array.components > 1 && (
        <ComponentMenu
          array={array}
          style={style}
          change={(changes) => change({ ...coloringBy(array, figures), ...changes })}
        />
      )}
      {actor.table ? (
        <>
          <ColorMapMenu style={style} change={change} />
          <RangeFields range={actor.table.scale.range} style={style} change={change} />
        </>
      ) : (
        <Picker
          type="color"
          label="Colour"
          value={plainColorOf(actor)}
          onPick={(color) => change({ ...NO_COLORING, color })}
        />
      )}
      <span class="result-field">
        <span aria-hidden="true">Opacity</span>
        <Picker
          type="range"
          label="Opacity"
          value={String(style.opacity)}
          onPick={(share) => change({ opacity: share === "1" ? undefined : Number(share) })}
        />
      </span>
    </>
  );
}

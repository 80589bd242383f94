// The arrays that a layer can be coloured by.
import { GHOST_ARRAY } from "../../../../core/data/ghosts.ts";
import type { ArrayReference } from "../../../../core/data/select.ts";
import type { ArrayFigures, Figures } from "../../../../core/live/protocol.ts";
import type { StyleChanges } from "../content/settings.ts";

export function colorArrays(figures: Figures | undefined): ArrayFigures[] {
  return (figures?.arrays ?? []).filter(
    ({ name, type, association }) =>
      name !== GHOST_ARRAY && type !== "String" && /POINTS|CELLS/.test(association),
  );
}

export function arrayIn(figures: Figures | undefined, wanted?: ArrayReference): ArrayFigures | undefined {
  return colorArrays(figures).find(
    ({ name, association }) => name === wanted?.name && association === (wanted.association ?? association),
  );
}

/** What belongs to one array, or to one colour, and goes with it. */
export const NO_COLORING: StyleChanges = {
  color: undefined,
  colorBy: undefined,
  component: undefined,
  colorRange: undefined,
};

/** Names the array with its place only where its name alone is not enough. */
export function coloringBy({ name, association }: ArrayFigures, figures: Figures | undefined): StyleChanges {
  const hasNamesake = colorArrays(figures).filter((other) => other.name === name).length > 1;
  return { ...NO_COLORING, colorBy: hasNamesake ? [association, name] : name };
}

import type { Figures } from "../../../core/live/protocol.ts";
import type { Parameters } from "../../../core/pipeline/parameters.ts";
import type { CatalogProperty } from "../../inspect/catalog/catalog.ts";
import type { Range } from "../model/arrays.ts";
import type { Labelling } from "../parts/text-input.tsx";

/** What the fields of one node can offer. */
export interface Surroundings {
  /** Those of its input. */
  readonly figures?: Figures;
  /** Those of what a writer's condition looks at. */
  readonly conditionFigures?: Figures;
  /** That of the array that it works on. */
  readonly range?: Range;
  /** The nodes and inputs that give data. */
  readonly sources: readonly string[];
  readonly parameters: Parameters;
}

export interface ControlProps {
  readonly name: string;
  readonly label: string;
  readonly property: CatalogProperty;
  /** As it is written. `undefined` if it is left out. */
  readonly value: unknown;
  readonly labelling: Labelling;
  readonly surroundings: Surroundings;
  /** `undefined` leaves the property out. */
  onChange(value: unknown): void;
}

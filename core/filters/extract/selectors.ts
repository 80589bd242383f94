// The ways to name some points or cells, as a property and as masks.

import { arraysOf } from "../../data/attributes.ts";
import type { LeafPlace } from "../../data/composite.ts";
import { cellCount, pointCount } from "../../data/counts.ts";
import type { DataObject, Dataset } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { floats } from "../../data/values.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import { checkCoordinates, formula, whereTrue } from "../../kernels/formula/formula.ts";
import { Domain } from "../../kernels/locate/domain.ts";
import { type Locator, USUAL_REACH } from "../../kernels/locate/locator.ts";
import type { Context } from "../../pipeline/context.ts";
import { type Property, wrongValue } from "../../pipeline/property.ts";
import {
  boolean,
  choice,
  integer,
  list,
  number,
  optional,
  type Variant,
} from "../../pipeline/property-types.ts";

type Position = readonly number[];

/** Takes `[[x, y, z], ...]`, or all the numbers in one list as ParaView writes them. */
function positions(): Property<readonly Position[] | Position, Position> {
  const numbers = list(number());
  function parse(given: unknown): Position {
    const isNested = Array.isArray(given) && given.every((item) => Array.isArray(item) && item.length === 3);
    const values = numbers.parse(isNested ? given.flat() : given);
    if (values.length % 3 === 0) return values;
    throw wrongValue(given, "x, y and z for each position");
  }
  return { ...numbers, parse } as Property<readonly Position[] | Position, Position>;
}

const COMMON = {
  /** Whether it names cells or points. */
  fieldType: choice(["CELL", "POINT"]),
  /** With points, takes the cells that have any of them. */
  containingCells: boolean(false),
  /** Names all the others. */
  insideOut: boolean(false),
};

export const SELECTIONS = {
  Query: {
    /** A condition in Calculator's language, such as `pressure > 2 and mag(velocity) < 1`. `id` is the index. */
    queryString: formula(),
    ...COMMON,
  },
  IDs: {
    /** Indices, counted from 0 in each block on each rank. One past the end names nothing. */
    ids: list(integer(undefined, { min: 0 })),
    /** Only on this rank. */
    rank: optional(integer(undefined, { min: 0 })),
    /** Only in this dataset of composite data, counted from 0 in order, empty blocks too. */
    block: optional(integer(undefined, { min: 0 })),
    ...COMMON,
  },
  GlobalIDs: {
    /** Values of the array of global ids, which mean the same on any number of ranks. */
    ids: list(integer(undefined, { min: 0, max: Number.MAX_SAFE_INTEGER })),
    ...COMMON,
  },
  Locations: {
    /** Each position names the cell that holds it, or the point of that cell that weighs most there. */
    locations: positions(),
    ...COMMON,
  },
};

export type Selection = Variant<typeof SELECTIONS>;

function heaviestPoint({ ids, weights, size }: Locator): number {
  let heaviest = 0;
  for (let node = 1; node < size; node++) if (weights[node] > weights[heaviest]) heaviest = node;
  return ids[heaviest];
}

/** The ids that positions name in each dataset. One on the border between blocks or ranks counts for only one. */
function locate(
  input: DataObject,
  locations: Position,
  onCells: boolean,
  context: Context,
): Map<Dataset, number[]> {
  const { communicator, rank, size } = context;
  const domain = new Domain(input, USUAL_REACH, context);
  const finds = Array.from({ length: locations.length / 3 }, (_, at) => {
    const part = domain.parts[domain.find(Float64Array.from(locations.slice(3 * at, 3 * at + 3)))];
    return (
      part && {
        data: part.data,
        cost: domain.cost,
        id: onCells ? part.locator.cell : heaviestPoint(part.locator),
      }
    );
  });
  const costs = communicator.allReduce(
    finds.map((find) => find?.cost ?? Infinity),
    "min",
  );
  const winners = communicator.allReduce(
    finds.map((find, at) => (find?.cost === costs[at] ? rank : size)),
    "min",
  );
  const located = new Map(domain.parts.map(({ data }): [Dataset, number[]] => [data, []]));
  for (const [at, find] of finds.entries()) if (winners[at] === rank) located.get(find.data)?.push(find.id);
  return located;
}

function withGlobalIds(
  data: Dataset,
  association: "POINTS" | "CELLS",
  ids: readonly number[],
  memory: Memory,
): Uint8Array {
  const array = arraysOf(data, association).find(({ roles }) => roles.includes("globalIds"));
  if (!array) {
    throw new CatalyzeError(`The ${association.toLowerCase()} have no global ids.`, {
      remedy: 'Give an array the role "globalIds", or select by a "Query" that names the array.',
      missingArray: true,
    });
  }
  const wanted = new Set(ids);
  const values = floats(array, memory);
  const mask = memory.empty(Uint8Array, array.tuples);
  for (let at = 0; at < mask.length; at++) mask[at] = wanted.has(values[at]) ? 1 : 0;
  return mask;
}

/** Collective. The result gives, for a leaf of `input`, a one for each point or cell that is named. */
export function selector(
  input: DataObject,
  selection: Selection,
  context: Context,
): (data: Dataset, place: LeafPlace) => Uint8Array {
  const onCells = selection.fieldType === "CELL";
  const association = onCells ? "CELLS" : "POINTS";
  function maskOf(data: Dataset, ids: readonly number[] = []): Uint8Array {
    const mask = context.zeros(Uint8Array, onCells ? cellCount(data) : pointCount(data));
    for (const id of ids) if (id < mask.length) mask[id] = 1;
    return mask;
  }
  switch (selection.type) {
    case "Query":
      checkCoordinates(selection.queryString, association);
      return (data) => whereTrue(selection.queryString, { data, association, indexName: "id" }, context);
    case "GlobalIDs":
      return (data) => withGlobalIds(data, association, selection.ids, context);
    case "IDs": {
      const { ids, rank = context.rank, block } = selection;
      return (data, { index }) =>
        maskOf(data, rank === context.rank && index === (block ?? index) ? ids : []);
    }
    default: {
      const located = locate(input, selection.locations, onCells, context);
      return (data) => maskOf(data, located.get(data));
    }
  }
}

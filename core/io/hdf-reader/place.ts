// One step of one group, and the arrays that it has.
import { type DataArray, dataArray, ROLES, type Values } from "../../data/array.ts";
import type { Association } from "../../data/attributes.ts";
import { isRecord } from "../../text/json.ts";
import { ARRAY_GROUPS, DETAILS, MISSING } from "../hdf-names.ts";
import type { Joining, Share } from "../reading.ts";
import { xmlName } from "../xml-names.ts";
import type { HdfFile } from "./hdf-file.ts";

export interface Place extends Joining {
  readonly file: HdfFile;
  readonly group: string;
  /** The group of its offsets, which a file of one step may lack. */
  readonly steps: string;
  readonly stepCount: number;
  readonly index: number;
}

/** The number of steps of a group, or 0 if it does not count them. */
export function stepCountOf(file: HdfFile, group: string): number {
  const steps = `${group}/Steps`;
  if (!file.find(steps)) return 0;
  const [count] = file.numbers(steps, "NSteps", 1, file.find(`${steps}/Values`)?.shape?.slice(0, 1));
  return count;
}

/** A block without steps is the same in all. */
export function placeOf(file: HdfFile, group: string, index: number, { warn, joinsSeams }: Joining): Place {
  const stepCount = stepCountOf(file, group);
  return {
    file,
    group,
    steps: `${group}/Steps`,
    stepCount,
    index: stepCount > 1 ? index : 0,
    warn,
    joinsSeams,
  };
}

/** This step's row of a dataset of offsets, if there is one. */
export function offsetsAt({ file, steps, stepCount, index }: Place, name: string): number[] | undefined {
  const path = `${steps}/${name}`;
  return stepCount > 0 && file.find(path)?.shape?.[0] ? file.list(path, index, 1) : undefined;
}

/** Whether HDFWriter has filled in what this step lacked. */
export function isMissing({ file, index }: Place, path: string): boolean {
  return !!file.find(MISSING) && !!file.find(MISSING + path) && file.list(MISSING + path, index, 1)[0] === 1;
}

function detailsIn(text: unknown): Partial<DataArray> {
  try {
    const details = JSON.parse(String(text));
    return isRecord(details) ? details : {};
  } catch {
    return {};
  }
}

/** An array's values, and its number of components. Nothing leaves the array out. */
type ReadArray = (path: string, link: string) => readonly [Values, number] | undefined;

export function readArrays(place: Place, association: Association, read: ReadArray): DataArray[] {
  const { file } = place;
  const folder = `${place.group}/${ARRAY_GROUPS[association]}`;
  return file.children(folder).flatMap((link) => {
    const path = `${folder}/${link}`;
    const { shape, attributes = {} } = file.find(path) ?? {};
    const found = shape && !isMissing(place, path) && read(path, link);
    if (!found) return [];
    const { name = link, roles: listed = [], componentNames, components } = detailsIn(attributes[DETAILS]);
    const roles = ROLES.filter(
      (role) =>
        listed.includes(role) ||
        String(attributes.Attribute).toLowerCase() === role.toLowerCase() ||
        file.find(folder)?.attributes[xmlName(role)] === link,
    );
    return {
      ...dataArray(name, found[0], components ?? found[1], roles),
      ...(componentNames && { componentNames }),
    };
  });
}

/** The components of a dataset that has a row for each tuple. */
export function componentsAt(file: HdfFile, path: string): number {
  return file
    .shape(path)
    .slice(1)
    .reduce((a, b) => a * b, 1);
}

export function readFieldData(place: Place): DataArray[] {
  const { file } = place;
  return readArrays(place, "FIELD", (path, link) => {
    const shape = file.find(path)?.shape ?? [];
    if (shape.length === 0) return undefined;
    const components = componentsAt(file, path);
    const [start] = (place.stepCount > 1 && offsetsAt(place, `FieldDataOffsets/${link}`)) || [];
    if (start === undefined) return [file.read(path, []), components];
    const [stated, tuples] = offsetsAt(place, `FieldDataSizes/${link}`) ?? [components, 1];
    if (tuples === 0) return undefined;
    // A step may have fewer components than the dataset has room for.
    const used = shape.length === 2 && stated > 0 ? Math.min(stated, components) : components;
    return [
      file.read(
        path,
        used < components
          ? [
              [start, tuples],
              [0, used],
            ]
          : [[start, tuples]],
      ),
      used,
    ];
  });
}

/** The first of `count` things that a rank gets, and the first that the next one does. */
export function rangeOf(count: number, { rank, size }: Share): [start: number, end: number] {
  return [Math.ceil((count * rank) / size), Math.ceil((count * (rank + 1)) / size)];
}

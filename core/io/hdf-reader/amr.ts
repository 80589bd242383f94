// Reads overlapping AMR. Every rank gets all boxes, and the arrays of its own blocks.

import { blankCovered } from "../../data/amr.ts";
import { cellCount, perAxis, pointCount } from "../../data/counts.ts";
import type { Amr, AmrBlock, Extent, Image, Vector3 } from "../../data/dataset.ts";
import { IDENTITY } from "../../data/points.ts";
import { checkedContent } from "../check-content.ts";
import { ARRAY_GROUPS, ROOT } from "../hdf-names.ts";
import type { Share } from "../reading.ts";
import {
  componentsAt,
  isMissing,
  offsetsAt,
  type Place,
  rangeOf,
  readArrays,
  readFieldData,
} from "./place.ts";

/** Version 2.2 had these names in the singular. */
const offsetAt = (place: Place, name: string, singular: string): number | undefined =>
  (offsetsAt(place, name) ?? offsetsAt(place, singular))?.[0];

function boxesOf(place: Place): Extent[] {
  const { file, group } = place;
  if (isMissing(place, `${group}/Block`)) return [];
  const path = `${group}/AMRBox`;
  const first = offsetAt(place, "AMRBoxOffsets", "AMRBoxOffset") ?? 0;
  const bounds = file.list(path, first, offsetAt(place, "NumberOfAMRBoxes", "NumberOfAMRBox"));
  if (componentsAt(file, path) !== 6) throw file.problem(`${path} needs 6 numbers for each box.`);
  return Array.from(
    { length: bounds.length / 6 },
    (_, at) => bounds.slice(6 * at, 6 * at + 6) as unknown as Extent,
  );
}

function imageOf(box: Extent, origin: Vector3, spacing: Vector3): Image {
  const cells = perAxis((axis) => box[2 * axis + 1] - box[2 * axis] + 1);
  return {
    kind: "image",
    extent: [0, cells[0], 0, cells[1], 0, cells[2]],
    origin: perAxis((axis) => origin[axis] + box[2 * axis] * spacing[axis]),
    spacing,
    direction: IDENTITY,
    pointData: [],
    cellData: [],
    fieldData: [],
  };
}

export function readAmr(root: Place, share: Share): Amr {
  const { file, warn } = root;
  const origin = file.numbers<Vector3>(ROOT, "Origin", 3);
  const levels: { place: Place; boxes: Extent[] }[] = [];
  for (let name = "Level0"; file.find(`${ROOT}/${name}`); name = `Level${levels.length}`) {
    const place = { ...root, group: `${ROOT}/${name}`, steps: `${root.steps}/${name}` };
    levels.push({ place, boxes: boxesOf(place) });
  }
  // The file has the levels of all steps.
  while (levels.at(-1)?.boxes.length === 0) levels.pop();
  const spacings = levels.map(({ place }) => file.numbers<Vector3>(place.group, "Spacing", 3));
  const [start, end] = rangeOf(
    levels.reduce((count, { boxes }) => count + boxes.length, 0),
    share,
  );

  const blocks: AmrBlock[] = [];
  for (const [level, { place, boxes }] of levels.entries()) {
    const before = { POINTS: 0, CELLS: 0 };
    for (const box of boxes) {
      const image = imageOf(box, origin, spacings[level]);
      const isOwn = blocks.length >= start && blocks.length < end;
      const [pointData, cellData] = (["POINTS", "CELLS"] as const).map((association) => {
        const [skipped, count] = [
          before[association],
          (association === "POINTS" ? pointCount : cellCount)(image),
        ];
        before[association] += count;
        if (!isOwn) return [];
        return readArrays(place, association, (path, link) => {
          const name = `${ARRAY_GROUPS[association]}Offset`;
          const first = offsetAt(place, `${name}s/${link}`, `${name}/${link}`) ?? 0;
          return [file.read(path, [[first + skipped, count]]), componentsAt(file, path)];
        });
      });
      blocks.push({
        level,
        box,
        data: isOwn ? checkedContent({ ...image, pointData, cellData }, file.name, warn) : null,
      });
    }
  }
  return blankCovered({ kind: "amr", blocks, overlap: { origin, spacings }, fieldData: readFieldData(root) });
}

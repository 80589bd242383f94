// Joins the stretches of streamlines into polydata, and works out how the flow turns about each line.
import { type DataArray, dataArray } from "../../../data/array.ts";
import type { PolyData } from "../../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../../data/empty.ts";
import type { Memory } from "../../../data/memory.ts";
import { CellList } from "../../../kernels/cells/cell-list.ts";
import { cross, dot } from "../../../kernels/math/frame.ts";
import { setUnit } from "../../../kernels/surface/normals.ts";
import { CURL, POSITION, RECORD, type Stretch, TIME, VELOCITY } from "./trace.ts";

/** The records of each line: line `l` has those from `starts[l]` to before `starts[l + 1]`. */
interface Records {
  readonly values: Float64Array;
  readonly starts: readonly number[];
}

function column(
  name: string,
  { values }: Records,
  first: number,
  components: number,
  memory: Memory,
): DataArray {
  const target = memory.empty(Float64Array, (values.length / RECORD) * components);
  for (let from = first, to = 0; to < target.length; from += RECORD)
    for (let at = 0; at < components; at++) target[to++] = values[from + at];
  return dataArray(name, target, components);
}

/** Makes the second of three vectors a unit normal of the first, changing it as little as it can. */
function slideNormal(frame: Float64Array): void {
  for (let axis = -1; axis < 3; axis++) {
    if (axis >= 0) frame.fill(0, 3, 6)[3 + axis] = 1;
    const along = dot(frame, 0, frame, 3);
    if (dot(frame, 3, frame, 3) - along * along < 0.01) continue;
    setUnit(frame, 3, frame[3] - along * frame[0], frame[4] - along * frame[1], frame[5] - along * frame[2]);
    return;
  }
}

/** As in ParaView, the angular velocity is the whole of the vorticity along the line, and not half of it. */
function spin({ values, starts }: Records, memory: Memory): DataArray[] {
  const count = values.length / RECORD;
  const rates = memory.empty(Float64Array, count);
  const angles = memory.zeros(Float64Array, count);
  const normals = memory.empty(Float64Array, 3 * count);
  // The line's direction, a normal that does not twist about it, and their cross product.
  const frame = new Float64Array(9);
  for (let line = 0; line + 1 < starts.length; line++) {
    frame.fill(0);
    for (let point = starts[line], at = point * RECORD; point < starts[line + 1]; point++, at += RECORD) {
      setUnit(frame, 0, values[at + VELOCITY], values[at + VELOCITY + 1], values[at + VELOCITY + 2]);
      rates[point] = dot(values, at + CURL, frame, 0);
      if (point > starts[line]) {
        const duration = values[at + TIME] - values[at - RECORD + TIME];
        angles[point] = angles[point - 1] + (duration * (rates[point - 1] + rates[point])) / 2;
      }
      slideNormal(frame);
      cross(frame, 0, 3, frame, 6);
      const cosine = Math.cos(angles[point]);
      const sine = Math.sin(angles[point]);
      for (let axis = 0; axis < 3; axis++)
        normals[3 * point + axis] = cosine * frame[3 + axis] + sine * frame[6 + axis];
    }
  }
  return [
    dataArray("AngularVelocity", rates),
    dataArray("Rotation", angles),
    dataArray("Normals", normals, 3, ["normals"]),
  ];
}

/** A seed from which no step could be taken keeps its point, but has no cell. */
export function assembleLines(
  stretches: readonly Stretch[],
  seedCount: number,
  withVorticity: boolean,
  memory: Memory,
): PolyData {
  const ordered = stretches.toSorted((a, b) => a.line - b.line || a.first - b.first || a.reason - b.reason);
  const values = memory.empty(
    Float64Array,
    ordered.reduce((sum, { records }) => sum + records.length, 0),
  );
  const cells = new CellList(memory);
  const reasons: number[] = [];
  const starts = [0];
  let end = 0;
  for (const { line, records, reason } of ordered) {
    values.set(records, end * RECORD);
    end += records.length / RECORD;
    if (!reason) continue;
    const start = starts[starts.length - 1];
    starts.push(end);
    if (end - start < 2) continue;
    for (let point = start; point < end; point++) cells.add(point);
    cells.end(line % seedCount);
    reasons.push(reason);
  }

  const records = { values, starts };
  const { offsets, connectivity, sources } = cells.finish();
  return {
    ...EMPTY_POLYDATA,
    points: column("Points", records, POSITION, 3, memory),
    lines: { offsets, connectivity },
    pointData: [
      column("IntegrationTime", records, TIME, 1, memory),
      ...(withVorticity ? [column("Vorticity", records, CURL, 3, memory), ...spin(records, memory)] : []),
    ],
    cellData: [dataArray("ReasonForTermination", Int32Array.from(reasons)), dataArray("SeedIds", sources)],
  };
}

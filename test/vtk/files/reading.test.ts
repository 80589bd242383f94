// VTK 9.7 writes, and we read.
import { expect, test } from "vitest";
import { openSeries } from "../../../cli/replay/series.ts";
import { readDataFile } from "../../../core/io/reader/read.ts";
import { scratch } from "../../support/scratch.ts";
import { withVtk } from "../../support/vtk.ts";
import { describeData, difference, program, withoutEmpty } from "./describe.ts";

function attempt(work) {
  try {
    return work();
  } catch (error) {
    return error.message;
  }
}

const comparable = (described) => (described.blocks ? withoutEmpty(described) : described);

test("whatever VTK writes is read whole and without a warning", () => {
  const { written, timed } = withVtk(program("write.py"), scratch());
  const faults = [];
  const warn = (_, warning) => faults.push(warning().message);
  expect(written.length).toBeGreaterThan(180);
  for (const { name, file, expected } of written) {
    const read = attempt(() => comparable(describeData(readDataFile(file, warn))));
    faults.push(difference(read, comparable(expected), name));
    if (!name.startsWith("collection")) continue;
    expect(readDataFile(file).blocks[2].aliases, name).toEqual([["assembly", "walls", "left"]]);
  }
  for (const { name, file, steps } of timed) {
    const read = attempt(() =>
      openSeries([file], warn).map(({ time, read }) => [time, describeData(read())]),
    );
    faults.push(difference(read, steps, name));
  }
  expect(faults.filter(Boolean)).toEqual([]);
});

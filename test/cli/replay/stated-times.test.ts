import { join } from "node:path";
import { expect, test } from "vitest";
import { openSeries } from "../../../cli/replay/series.ts";
import { fileWarnings } from "../../../cli/replay/warnings.ts";
import { scratch } from "../../support/scratch.ts";
import { asciiArray, vtkFile } from "../../support/xml-files.ts";
import { dump, pvd } from "./dumps.ts";

const field = (name, time) => `<FieldData>${asciiArray(name, time)}</FieldData>`;
const PIECE = '<Piece Extent="0 1 0 0 0 0"/>';
const image = (content) => vtkFile("ImageData", content, 'WholeExtent="0 1 0 0 0 0"');
const legacyField = (time) => `FIELD FieldData 2\nCYCLE 1 1 int\n7\nTIME 1 1 double\n${time}\n`;
const appended = (time) =>
  image(
    `<FieldData><DataArray type="Float64" Name="TimeValue" format="appended" offset="0"/></FieldData>${PIECE}`,
  ).replace(
    "</VTKFile>",
    `<AppendedData>_${Buffer.from(Uint32Array.of(8).buffer).toString("base64")}${Buffer.from(Float64Array.of(time).buffer).toString("base64")}</AppendedData></VTKFile>`,
  );

/** Each makes the files of one step, of which `name` is the one to give. */
const FORMS = {
  "before the piece": (name, time) => ({ [name]: image(field("TimeValue", time) + PIECE) }),
  "after the piece": (name, time) => ({ [name]: image(PIECE + field("TIME", time)) }),
  "in the piece": (name, time) => ({
    [name]: image(PIECE.replace("/>", `>${field("TimeValue", time)}</Piece>`)),
  }),
  appended: (name, time) => ({ [name]: appended(time) }),
  "in a summary": (name, time) => ({
    [name]: vtkFile("PImageData", `${field("TimeValue", time)}<Piece Source="piece"/>`),
    piece: image(field("TimeValue", 99) + PIECE),
  }),
  "in a block": (name, time) => ({
    [name]: vtkFile("vtkMultiBlockDataSet", `<DataSet/><Block><DataSet file="${name}.vti"/></Block>`),
    [`${name}.vti`]: image(field("TimeValue", time) + PIECE),
  }),
  "early in a legacy file": (name, time) => ({
    [name]: dump(1).replace("DIMENSIONS", `${legacyField(time)}$&`),
  }),
  "late in a legacy file": (name, time) => ({
    [name]: `${dump("1 1").replace("1 1 1", "2 1 1").replace("DATA 1", "DATA 2")}${legacyField(time)}`,
  }),
};

function opened(files, names) {
  const folder = scratch(files);
  const warnings = [];
  const paths = names.map((name) => join(folder, name));
  const frames = openSeries(
    paths,
    fileWarnings((message) => warnings.push(message)),
  );
  return { frames, warnings, moments: frames.map(({ step, time = step }) => `${step}:${time}`).join(" ") };
}

const NAMES = ["r_0", "r_10", "r_20"];
const numbered = (times, form = FORMS["before the piece"]) =>
  Object.assign({}, ...times.map((time, at) => form(NAMES[at], time)));

test.each(Object.keys(FORMS))("numbered files state their times %s", (form) => {
  const files = numbered([0.125, 0.25, 0.75], FORMS[form]);
  expect(opened(files, NAMES.toReversed())).toMatchObject({
    moments: "0:0.125 10:0.25 20:0.75",
    warnings: [],
  });
  expect(opened(files, ["r_10"]).moments).toBe("0:0.25");
});

test("a series' own times come before those of its files", () => {
  const files = { ...numbered([1, 2, 3]), "run.pvd": pvd([5, "r_0"], [6, "r_10"]) };
  expect(opened(files, ["run.pvd"]).moments).toBe("0:5 10:6");
});

test.each([
  [numbered([2, 2, 2]), "r_0  All files state the time 2"],
  [numbered([1, 3, 2]), "r_20  This file states the time 2, and the one before it 3"],
  [{ ...numbered([1, 2, 3]), r_0: image(PIECE) }, "r_0  This file states no time"],
])("times that cannot be those of a run give way to the steps, with a warning", (files, warning) => {
  expect(opened(files, NAMES)).toMatchObject({
    moments: "0:0 10:10 20:20",
    warnings: [expect.stringContaining(warning)],
  });
});

test("a last file that was cut short spoils no earlier time, and is refused when it is read", () => {
  const { frames, warnings } = opened({ ...numbered([1, 2]), r_20: "<VTKFile" }, NAMES);
  expect([frames[0].time, frames[1].time, warnings]).toEqual([1, 2, []]);
  expect(frames[2].read).toThrow(/r_20.*A tag does not end/);
});

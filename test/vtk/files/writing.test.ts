// We write, and both VTK 9.7 and we read. With PVPYTHON naming ParaView's pvpython, that reads too.
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { table } from "../../../core/data/grids.ts";
import { DataSetWriter } from "../../../core/io/legacy-writer/index.ts";
import { readDataFile } from "../../../core/io/reader/read.ts";
import { XMLWriter } from "../../../core/io/xml-writer/index.ts";
import { Processor } from "../../../core/processor.ts";
import { onRanks } from "../../support/ranks.ts";
import { scratch } from "../../support/scratch.ts";
import { withVtk } from "../../support/vtk.ts";
import { PARALLEL, SERIAL } from "./awkward.ts";
import { describeData, difference, program } from "./describe.ts";

const WRITERS = {
  binary: XMLWriter("input", { fileName: "result" }),
  ascii: XMLWriter("input", { fileName: "result", dataMode: "Ascii" }),
  appended: XMLWriter("input", {
    fileName: "result",
    dataMode: "Appended",
    encodeAppendedData: true,
    compressorType: "LZ4",
    numberOfFiles: 1,
  }),
  legacy: DataSetWriter("input", { fileName: "result" }),
  "legacy text": DataSetWriter("input", { fileName: "result", fileType: "Ascii" }),
};

/** What the writers refuse, or write with a warning that ParaView cannot read it. */
const TOLD = {
  "no numbers": /^legacy text: .*cannot read NaN/,
  "a long name": /^legacy.*too long for a legacy file/,
  "a long component name": /^legacy.*too long for a legacy file/,
  "rows of text": /^(?!legacy).*cannot read columns of text/,
};

function write(pieces, writer) {
  const outputDirectory = scratch();
  const told = [];
  try {
    onRanks(pieces.length, (communicator) => {
      const onWarning = ({ reason }) => reason.includes("cannot read") && told.push(reason);
      const processor = new Processor({ strict: true, outputDirectory, communicator, onWarning });
      processor.addPipeline(writer);
      processor.process({ step: 0 }, () => pieces[communicator.rank]);
    });
  } catch (error) {
    told.push(error.message);
  }
  const file = readdirSync(outputDirectory).find((name) => name.startsWith("result."));
  return { file: file && join(outputDirectory, file), told: told[0] };
}

const leavesIn = (described) =>
  described?.blocks ? described.blocks.flatMap(([, block]) => leavesIn(block)) : described ? [described] : [];

/** All points, and all values by the name of their array, however they are divided into blocks and pieces. */
function contents(...described) {
  const all = { points: [], cells: 0 };
  for (const leaf of described.flatMap(leavesIn)) {
    all.points.push(...(leaf.points ?? []));
    all.cells += leaf.cells?.length ?? leaf.cells ?? 0;
    for (const place of ["point", "cell", "row"]) {
      for (const [name, { values, ...rest }] of Object.entries(leaf[place] ?? {})) {
        const key = `${place} ${name.replace(/^\(?unnamed\)?$/, "")}`;
        if (values.length > 0) all[key] = { ...rest, values: [...(all[key]?.values ?? []), ...values] };
      }
    }
  }
  return all;
}

function readers(files) {
  const script = `${program()}\nanswer([(read_apart if "--apart" in sys.argv else read)(file) for file in json.load(open(sys.argv[-1]))])`;
  const folder = scratch({ "read.py": script, "files.json": files });
  const [path, list] = ["read.py", "files.json"].map((name) => join(folder, name));
  const answers = { VTK: withVtk(script, list) };
  if (!process.env.PVPYTHON) return answers;
  const options = { encoding: "utf8", timeout: 240_000, maxBuffer: 1 << 28 };
  return {
    ...answers,
    ParaView: JSON.parse(execFileSync(process.env.PVPYTHON, ["--no-mpi", path, "--apart", list], options)),
  };
}

test("whatever we write is read whole, by VTK without a word and by us", () => {
  const cases = [
    ...Object.entries(SERIAL).map(([name, data]) => [name, [data]]),
    ...Object.entries(PARALLEL),
  ];
  const all = cases.flatMap(([name, pieces]) =>
    Object.entries(WRITERS).map(([how, writer]) => ({
      name: `${name}, ${pieces.length}, ${how}`,
      title: name,
      pieces,
      how,
      ...write(pieces, writer),
    })),
  );
  const written = all.filter(({ told }) => !told);
  const answers = readers(written.map(({ file }) => file));
  const faults = written.flatMap(({ name, pieces, how, file }, at) => {
    const own = describeData(readDataFile(file));
    // The legacy writer joins blocks, without covered cells and with the arrays that all have.
    const isJoined = how.startsWith("legacy") && /amr|unlike/.test(name);
    const given = contents(...pieces.map(describeData));
    // It also writes a point that pieces share just once, and some of these pieces lie on each other.
    const isWelded = how.startsWith("legacy") && 2 * contents(own).points.length === given.points.length;
    const expected = isJoined || isWelded ? contents(own) : given;
    return [
      isWelded && !isJoined && difference(Object.keys(expected), Object.keys(given), `${name}, arrays`),
      isWelded && !isJoined && difference(expected.cells, given.cells, `${name}, cells`),
      difference(contents(own), expected, `${name}, catalyze`),
      ...Object.entries(answers).map(([reader, { [at]: answer }]) =>
        answer.said
          ? `${name}, ${reader}: ${answer.said.split("\n")[1]}`
          : difference(contents(answer.data), expected, `${name}, ${reader}`),
      ),
    ];
  });
  expect(faults.filter(Boolean)).toEqual([]);
  expect(all.length - written.length).toBe(8);
  for (const { title, how, told } of all) if (told) expect(`${how}: ${told}`).toMatch(TOLD[title]);
}, 300_000);

test("VTK reads raw LZ4 of several blocks", () => {
  const values = Int32Array.from({ length: 700_000 }, (_, at) =>
    at < 300_000 ? at % 1000 : Math.imul(at, at),
  );
  const writer = XMLWriter("input", { fileName: "result", dataMode: "Appended", compressorType: "LZ4" });
  const script = `import sys, vtk
from vtk.util.numpy_support import vtk_to_numpy
reader = vtk.vtkXMLTableReader(file_name=sys.argv[1])
reader.Update()
print(vtk_to_numpy(reader.GetOutput().GetColumn(0)).sum(dtype="i8"))`;
  expect(withVtk(script, write([table({ values })], writer).file)).toBe(values.reduce((a, b) => a + b));
});

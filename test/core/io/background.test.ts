import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { BaseProcessor } from "../../../core/coprocessing/processor.ts";
import { image, multiBlock, Processor, table, XMLWriter } from "../../../core/index.ts";
import { Queue } from "../../../core/io/background/queue.ts";
import { readDataFile } from "../../../core/io/reader/read.ts";
import { scratch } from "../../support/scratch.ts";

const { registry } = Processor;

function filesIn(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const paths = files.map((file) => join(file.parentPath, file.name));
  return Object.fromEntries(
    paths.map((path) => [path.slice(folder.length + 1), readFileSync(path, "latin1")]),
  );
}

const listed = (folder, series = "a.pvd") =>
  Array.from((filesIn(folder)[series] ?? "").matchAll(/file="(.*?)"/g), ([, file]) => file);

/** A processor with a writer for each of `writers`, which notes its failures and warnings. */
function writing(writers, { make = (options) => new Processor(options), ...options } = {}) {
  const [folder, errors, warnings] = [scratch(), [], []];
  const processor = make({
    outputDirectory: folder,
    backgroundWriting: true,
    onError: (error) => errors.push(error.message),
    onWarning: (warning) => warnings.push(warning.message),
    ...options,
  });
  processor.addPipeline([writers].flat().map((own) => XMLWriter("input", { fileName: "a_%t", ...own })));
  onTestFinished(() => processor.finalize());
  return {
    processor,
    folder,
    errors,
    warnings,
    step: (step, data = small) => processor.process({ step }, () => data),
  };
}

function spyOnQueue(method) {
  const spy = vi.spyOn(Queue.prototype, method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

const small = table({ values: Float32Array.of(1, 2, 3) });
const wave = (Type, length, phase = 0) =>
  new Type(length).map((_, at) => Math.round(99 * Math.sin(phase + at / 50)));

/** The files of two steps, after each of which the simulation spoils its arrays. */
function filesOf(properties, lengths, options) {
  const { processor, folder, step } = writing(properties, { strict: true, ...options });
  for (const at of [0, 1]) {
    const arrays = lengths.map((length, which) =>
      wave([Float64Array, Int32Array, Int8Array][which], length, at),
    );
    const namesFor = ({ length }) => (length < 20_000 ? { names: Array(length).fill("é") } : {});
    const leaves = arrays.map((values) => table({ values, ...namesFor(values) }));
    step(at, leaves.length > 1 ? multiBlock(leaves) : leaves[0]);
    for (const values of arrays) values.fill(-1);
  }
  processor.finalize();
  return filesIn(folder);
}

describe("the files are the bytes that steps would write", () => {
  test("in any encoding, and through a queue that they do not fit", () => {
    const encoding = fc.record({
      dataMode: fc.constantFrom("Binary", "Appended"),
      encodeAppendedData: fc.boolean(),
      compressorType: fc.constantFrom("ZLib", "ZLib", "None", "LZ4"),
      compressionLevel: fc.constantFrom(1, 1, 2),
    });
    const lengths = fc.array(fc.constantFrom(0, 1, 2047, 2048, 16_384, 16_385, 140_001), {
      minLength: 1,
      maxLength: 3,
    });
    const property = fc.property(encoding, lengths, (properties, lengths) => {
      const expected = filesOf(properties, lengths, { backgroundWriting: false });
      const files = filesOf(properties, lengths, { backgroundWriting: { queueMegabytes: 1 } });
      expect(Object.keys(files).sort()).toEqual(Object.keys(expected).sort());
      return Object.keys(files).every((name) => files[name] === expected[name]);
    });
    const examples = [
      [{}, [140_001, 16_385]],
      [{ dataMode: "Appended" }, [140_001]],
      [{ dataMode: "Appended", compressorType: "None" }, [140_001]],
      [{ dataMode: "Ascii" }, [9]],
      [{ compressorType: "LZMA" }, [9]],
      [{ fileName: "a_%t.pvtt" }, [2048]],
    ];
    fc.assert(property, { seed: 1, numRuns: 14, examples, endOnFailure: true });
  });

  test("in a runtime without Fast", () => {
    const available = registry.available.filter((name) => name !== "Fast");
    const make = (options) => new BaseProcessor({ ...registry, available }, { ...options, threads: 1 });
    const expected = filesOf({}, [5000], { make, backgroundWriting: false });
    expect(filesOf({}, [5000], { make })).toEqual(expected);
    expect(filesOf({}, [5000], {})).not.toEqual(expected);
  });

  test("where the thread has no WebAssembly", () => {
    const { awaitStart } = Queue.prototype;
    spyOnQueue("awaitStart").mockImplementation(function () {
      awaitStart.call(this);
      expect(this.canDeflate).toBe(true);
      this.canDeflate = false;
    });
    for (const dataMode of ["Binary", "Appended"])
      expect(filesOf({ dataMode }, [5000], {})).toEqual(
        filesOf({ dataMode }, [5000], { backgroundWriting: false }),
      );
  });
});

test("a step neither compresses nor writes, and a series lists a file once it is whole", () => {
  const { processor, folder, step } = writing({ frequency: 100, compressionLevel: 9 });
  const isDone = spyOnQueue("isDone").mockReturnValue(false);
  const values = wave(Float32Array, 100_000);
  const queued = vi.spyOn(Buffer.prototype, "toString");
  step(0, table({ values }));
  expect(queued).not.toHaveBeenCalledWith("base64");
  queued.mockRestore();
  expect([step(1), listed(folder)]).toEqual([true, []]);
  isDone.mockRestore();
  // Idle steps are enough, and the event loop is never reached.
  const deadline = Date.now() + 20_000;
  while (!existsSync(join(folder, "a.pvd")) && Date.now() < deadline) step(2);
  expect(listed(folder)).toEqual(["a_0.vtt"]);
  expect(
    Buffer.from(readDataFile(join(folder, "a_0.vtt")).rowData[0].buffers[0].buffer).equals(
      Buffer.from(values.buffer),
    ),
  ).toBe(true);
  expect(processor.wait()).toBe(true);
});

test("a writer waits for its own last output, unless that is behind another writer's", () => {
  spyOnQueue("isDone").mockReturnValue(false);
  const { processor, folder, step } = writing([{ fileName: "big_%t", frequency: 100 }, {}]);
  for (const at of [0, 1, 2]) step(at);
  expect(listed(folder)).toEqual([]);
  processor.wait();
  for (const at of [3, 4]) step(at);
  expect(listed(folder)).toEqual([0, 1, 2, 3].map((at) => `a_${at}.vtt`));
  expect(listed(folder, "big.pvd")).toEqual(["big_0.vtt"]);
});

describe("a write that fails", () => {
  test("is told by the next step, is not listed, leaves no draft, and costs no other output", () => {
    const { processor, folder, errors, step } = writing({});
    mkdirSync(join(folder, "a_1.vtt"));
    expect([0, 1, 2, 3].map((at) => step(at))).toEqual([true, true, false, true]);
    processor.finalize();
    expect(errors).toEqual([
      `${join(folder, "a_1.vtt")}  XMLWriter failed to write step 1 in the background: Cannot write this file: it is a folder.\n  Name a file.`,
    ]);
    expect(listed(folder)).toEqual(["a_0.vtt", "a_2.vtt", "a_3.vtt"]);
    expect(Object.keys(filesIn(folder)).sort()).toEqual(["a_0.vtt", "a_2.vtt", "a_3.vtt", "a.pvd"].sort());
  });

  test("is told by an idle step, which builds no grid for it", () => {
    const { processor, folder, errors, step } = writing({ frequency: 100, fileName: "blocked/a_%t" });
    writeFileSync(join(folder, "blocked"), "");
    step(0, table({ values: wave(Float64Array, 100_000) }));
    const [build, deadline] = [vi.fn(), Date.now() + 20_000];
    while (processor.process({ step: 1 }, build)) expect(Date.now()).toBeLessThan(deadline);
    expect(build).not.toHaveBeenCalled();
    expect(errors).toEqual([expect.stringMatching(/step 0 in the background.*not a folder/)]);
    rmSync(join(folder, "blocked"));
    expect([step(100), processor.wait(), listed(folder, "blocked/a.pvd")]).toEqual([
      true,
      true,
      ["a_100.vtt"],
    ]);
  });

  test.each(["wait", "finalize"])("in the last step is thrown by a strict %s", (call) => {
    const { processor, folder, step } = writing({}, { strict: true });
    mkdirSync(join(folder, "a_0.vtt"));
    step(0);
    expect(() => processor[call]()).toThrow("failed to write step 0 in the background");
  });

  test("in one block leaves out the file that would list it", () => {
    const { processor, folder, step } = writing({});
    mkdirSync(join(folder, "a_0/a_0_1.vtt"), { recursive: true });
    step(0, multiBlock([small, small, small]));
    expect([processor.wait(), Object.keys(filesIn(folder))]).toEqual([false, ["a_0/a_0_0.vtt"]]);
  });
});

test("a step that fails halfway through a file is told at once and only once, and the next works", () => {
  const { processor, folder, errors, step } = writing({});
  expect(step(0, table({ values: wave(Float64Array, 5000), "a\u0001": new Int8Array(5000) }))).toBe(false);
  expect([step(1), processor.wait()]).toEqual([true, true]);
  expect(errors).toEqual([expect.stringContaining("not valid in XML")]);
  expect(Object.keys(filesIn(folder)).sort()).toEqual(["a.pvd", "a_1.vtt"]);
});

test("the time that finalize waits is told for the writer", () => {
  const onTiming = vi.fn();
  const { processor, step } = writing({}, { onTiming });
  step(0);
  onTiming.mockClear();
  spyOnQueue("check").mockImplementation(() =>
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30),
  );
  processor.finalize();
  expect(onTiming.mock.calls).toEqual([["XMLWriter", expect.toSatisfy((time) => time >= 25)]]);
});

test("without a thread, steps write by themselves after one warning", () => {
  spyOnQueue("awaitStart").mockImplementation(() => {
    throw new Error("No thread.");
  });
  const { processor, folder, warnings, step } = writing({});
  for (const at of [0, 1]) expect([step(at), existsSync(join(folder, `a_${at}.vtt`))]).toEqual([true, true]);
  processor.finalize();
  expect(warnings).toEqual(["Files cannot be written in the background, so steps write them: No thread."]);
  expect(listed(folder)).toEqual(["a_0.vtt", "a_1.vtt"]);
});

test("a processor can be used again after finalize", () => {
  const { processor, folder, step } = writing({});
  step(0);
  processor.finalize();
  processor.addPipeline(XMLWriter("input", { fileName: "a_%t" }));
  step(1, image({ dimensions: [2, 2, 2] }));
  expect([processor.wait(), listed(folder)]).toEqual([true, ["a_0.vtt", "a_1.vti"]]);
});

test.each([
  ["yes", '"backgroundWriting" cannot be "yes"'],
  [{ queueMegabyte: 5 }, 'Did you mean "queueMegabytes"'],
  [{ queueMegabytes: 0 }, "from 1 to 2000"],
  [{ queueMegabytes: 2001 }, "cannot have 2001 megabytes"],
  [{ queueMegabytes: "64" }, 'cannot have "64" megabytes'],
])("the option %j is refused", (backgroundWriting, message) => {
  expect(() => new Processor({ backgroundWriting })).toThrow(message);
});

import { readFileSync } from "node:fs";
import { deflateSync, inflateSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { bytesOf, classOf, heap } from "../../../core/data/memory.ts";
import { Machine } from "../../../core/fast/machine.ts";
import { releaseSharedArray, sharedArray, table } from "../../../core/index.ts";
import { copyBytes } from "../../../core/io/copy-bytes.ts";
import { LONGEST_CODE, makeCodes } from "../../../core/io/deflate/huffman.kernel.ts";
import { BLOCK_BYTES, SIZE_BITS, SIZE_MASK } from "../../../core/io/deflate/layout.kernel.ts";
import { writeDeflated } from "../../../core/io/deflate/write-deflated.ts";
import { readDataFile } from "../../../core/io/reader/read.ts";
import { writeXml } from "../../support/xml-files.ts";

const QUICKEST = { compressorType: "ZLib", compressionLevel: 1 };
const TYPES = [Uint8Array, Int16Array, Int32Array, Float32Array, Float64Array, BigInt64Array];

function randomOf(seed) {
  let state = seed | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state >>> 0;
  };
}

/** Each gives the byte at `at`, and may look at those before it. `n` is a period or a distance. */
const TEXTURES = {
  noise: (random) => random(),
  constant: (_, __, ___, n) => n,
  counting: (_, __, at, n) => ((at >> 2) * n) >> (8 * (at & 3)),
  skewed: (random) => Math.clz32(random()),
  periodic: (random, bytes, at, n) => (at < n ? random() : bytes[at - n]),
  marred: (random, bytes, at, n) => (at < n || random() % 23 === 0 ? random() : bytes[at - n]),
  // One stretch of tokens in each sixteen is counted, and here it is unlike all the others.
  misleading: (random, _, at) => ((at >> 2) % 768 < 48 && at & 3 ? random() & 3 : random()),
};

const stretches = fc.array(
  fc.record({
    texture: fc.constantFrom(...Object.keys(TEXTURES)),
    length: fc.oneof(fc.integer({ min: 1, max: 300 }), fc.integer({ min: 1, max: 150_000 })),
    n: fc.oneof(
      fc.integer({ min: 1, max: 64 }),
      fc.constantFrom(4096, 32_760, 32_764, 32_768, 32_772, 32_776),
    ),
  }),
  { minLength: 1, maxLength: 5 },
);

const arrays = fc
  .record({
    Type: fc.constantFrom(...TYPES),
    bytes: fc.oneof(
      fc.integer({ min: 16_392, max: 300_000 }),
      fc.integer({ min: -20, max: 20 }).map((more) => BLOCK_BYTES + more),
    ),
    skipped: fc.nat(3),
    seed: fc.integer(),
    stretches,
  })
  .map(({ Type, bytes, skipped, seed, stretches }) => {
    const values = new Type(skipped + Math.floor(bytes / Type.BYTES_PER_ELEMENT)).subarray(skipped);
    const [content, random] = [bytesOf(values), randomOf(seed)];
    for (let at = 0, next = 0; at < content.length; next++) {
      const { texture, length, n } = stretches[next % stretches.length];
      for (const end = Math.min(content.length, at + length); at < end; at++)
        content[at] = TEXTURES[texture](random, content, at, n);
    }
    return values;
  });

/** As JavaScript, which throws where a kernel leaves an array that it views. */
function deflated(values, base64 = false) {
  const chunks = [];
  const reserve = (length) => {
    const at = chunks.push(Buffer.alloc(length)) - 1;
    return (bytes) => chunks[at].set(bytes);
  };
  const output = { reserve, write: (bytes) => reserve(bytes.length)(bytes) };
  expect(writeDeflated(output, values, QUICKEST, base64, heap)).toBe(true);
  return [chunks[0], Buffer.concat(chunks.slice(1))];
}

function inflated([header, streams]) {
  const [count, full, last, ...sizes] = Array.from(new BigUint64Array(new Uint8Array(header).buffer), Number);
  expect(sizes).toHaveLength(count);
  let start = 0;
  const blocks = sizes.map((size, at) => {
    const { buffer, engine } = inflateSync(streams.subarray(start, start + size), { info: true });
    expect([engine.bytesWritten, buffer.length]).toEqual([size, (at === count - 1 && last) || full]);
    start += size;
    return buffer;
  });
  expect(start).toBe(streams.length);
  return Buffer.concat(blocks);
}

test("zlib inflates any array to what it was", () => {
  const property = fc.property(arrays, (values) => inflated(deflated(values)).equals(bytesOf(values)));
  fc.assert(property, { seed: 1, numRuns: 80, endOnFailure: true });
});

test("the base64 is what Node makes of the header, and of all streams joined", () => {
  const property = fc.property(arrays, (values) => {
    const expected = deflated(values).map((bytes) => bytes.toString("base64"));
    return deflated(values, true).every((text, at) => text.toString() === expected[at]);
  });
  fc.assert(property, { seed: 2, numRuns: 20, endOnFailure: true });
});

test("WebAssembly gives the bytes that JavaScript does, on any threads and from any memory", () => {
  const run = vi.spyOn(Machine.prototype, "run");
  onTestFinished(() => run.mockRestore());
  const threads = fc.integer({ min: 1, max: 3 });
  const property = fc.property(
    arrays,
    threads,
    fc.boolean(),
    fc.boolean(),
    (values, threads, isShared, base64) => {
      const copy = sharedArray(classOf(values), values.length + 1).subarray(1);
      bytesOf(copy).set(bytesOf(values));
      const properties = { dataMode: base64 ? "Binary" : "Appended" };
      const file = readFileSync(
        writeXml(table({ values: isShared ? copy : values }), properties, { threads }),
      );
      releaseSharedArray(copy);
      return file.includes(Buffer.concat(deflated(values, base64)));
    },
  );
  fc.assert(property, { seed: 3, numRuns: 60, endOnFailure: true });
  expect(run.mock.results.filter(({ value }) => value).length).toBeGreaterThanOrEqual(60);
});

test("an array of several batches is the same file on any threads, and reads back", () => {
  const values = Float32Array.from({ length: 500_001 }, (_, at) => Math.round(99 * Math.sin(at / 77)) / 7);
  const files = [1, 2, 3].map((threads) => writeXml(table({ values }), {}, { threads }));
  for (const file of files) expect(readFileSync(file).equals(readFileSync(files[0]))).toBe(true);
  expect(Buffer.compare(bytesOf(readDataFile(files[0]).rowData[0].buffers[0]), bytesOf(values))).toBe(0);
});

describe("the streams are at most a quarter larger than zlib's, for", () => {
  const side = 48;
  const length = side ** 3;
  const place = (at) => [at % side, Math.floor(at / side) % side, Math.floor(at / side ** 2)];
  const wave = (at) => place(at).reduce((product, index) => product * Math.sin(1 + index / 9), 1);
  const corners = [0, 1, side + 1, side].flatMap((corner) => [corner, corner + side ** 2]);
  const coordinate = (_, at) => place(Math.floor(at / 3))[at % 3] / 47;
  test.each([
    ["offsets", Int32Array.from({ length }, (_, at) => 3 * at)],
    [
      "hexahedra in rows, whose connectivity alone is 1.4 times as large",
      Int32Array.from({ length: 8 * length }, (_, at) => (at >> 3) + corners[at & 7]),
      Int32Array.from({ length }, (_, at) => 8 * at),
      Float32Array.from({ length: 3 * length }, coordinate),
      Float32Array.from({ length }, (_, at) => wave(at)),
    ],
    ["ids of 64 bits", BigInt64Array.from({ length }, (_, at) => BigInt(at))],
    ["coordinates in single precision", Float32Array.from({ length }, coordinate)],
    ["coordinates in double precision", Float64Array.from({ length }, coordinate)],
    ["a wave in single precision", Float32Array.from({ length }, (_, at) => wave(at))],
    ["a wave in double precision", Float64Array.from({ length }, (_, at) => wave(at))],
    ["a wave that is half zero", Float64Array.from({ length }, (_, at) => Math.max(0, wave(at)))],
    ["a wave in 16 bits", Int16Array.from({ length }, (_, at) => 3000 * wave(at))],
    ["a wave in bytes", Uint8Array.from({ length }, (_, at) => 128 + 127 * wave(at))],
  ])("%s", (_, ...arrays) => {
    let [ours, zlibs] = [0, 0];
    for (const values of arrays) {
      ours += deflated(values)[1].length;
      for (let at = 0; at < values.byteLength; at += 65_536)
        zlibs += deflateSync(bytesOf(values).subarray(at, at + 65_536), { level: 1 }).length;
    }
    expect(ours / zlibs).toBeLessThan(1.25);
  });
});

test("a constant array shrinks a hundredfold, and noise grows by less than a thousandth", () => {
  const length = 2 ** 16;
  expect(deflated(new Int32Array(length).fill(12))[1].length).toBeLessThan((4 * length) / 100);
  expect(deflated(Int32Array.from({ length }, randomOf(5)))[1].length).toBeLessThan(4 * length * 1.001);
});

test("any counts give a complete prefix code, in which no commoner symbol is longer", () => {
  const count = fc.oneof(
    fc.constant(0),
    fc.nat(400),
    fc.nat(13).map((power) => 2 ** power),
  );
  const property = fc.property(fc.array(count, { minLength: 30, maxLength: 286, size: "max" }), (counts) => {
    const { length } = counts;
    const work = new Int32Array(7 * length).fill(-1);
    work.set(counts);
    makeCodes(work, 0, length, length, 2 * length);
    const codes = Array.from(work.subarray(length, 2 * length));
    const owners = new Uint8Array(2 ** LONGEST_CODE);
    for (const code of codes)
      for (let bits = code >> SIZE_BITS; bits < owners.length; bits += 1 << (code & SIZE_MASK))
        owners[bits]++;
    expect(new Set(owners)).toEqual(new Set([1]));
    const byCount = [...counts.keys()]
      .sort((a, b) => counts[a] - counts[b])
      .map((at) => codes[at] & SIZE_MASK);
    expect(byCount).toEqual(byCount.toSorted((a, b) => b - a));
  });
  fc.assert(property, { seed: 4, numRuns: 100 });
});

test("copyBytes copies between any two places, and touches nothing beside them", () => {
  const property = fc.property(fc.uint8Array(), fc.nat(9), fc.nat(9), (bytes, skipped, at) => {
    const source = bytes.subarray(skipped);
    const target = new Uint8Array(new SharedArrayBuffer(at + source.length + 3)).fill(7);
    copyBytes(source, target, at);
    expect([...target]).toEqual([...Array(at).fill(7), ...source, 7, 7, 7]);
  });
  fc.assert(property, { seed: 5 });
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeLz4, decompressLz4 } from "../../../core/io/compression/lz4-decoder.ts";
import { lz4Compressor } from "../../../core/io/compression/lz4-encoder.ts";
import { decompressXz } from "../../../core/io/compression/xz-decoder.ts";
import { compressXz } from "../../../core/io/compression/xz-encoder.ts";

const SAMPLE = new Uint8Array(2500).map((_, at) => (((at * at) >> 7) % 11) + (at % 97 ? 0 : at >> 3));
/** The sample as liblzma packs it, with the kinds of match that our encoder never uses. */
const SAMPLE_XZ = Buffer.from(
  `
  /Td6WFoAAAFpIt42AgAhARYAAAB0L+Wj4AnDAXZdAABsPokeTib780Z1qhsnQefbgT8vHObkv8evckQsys21ZzEUzMb0eNhET/bAwR2i
  ZIzUAeAvckUTXbz6u+OUshUSN8xxSmNXxLqZAO+LLIFhqm5VQGaIxXptmpRLTCz/ENxhnfHDeurozXzG8Ta9OgEiNFgy29qcR6f3eUx5
  8XnXe7LfaAVeaVVkidrLdJIX5UD4Y/dAFbXFfKEXec3/pr2OgxvQt2tO0pYtMLi7hPn0QEl+hHm5CfMWPkv+9QZLAwZFbovcAUJtm25q
  e7GxapgzCylZ+CtjuvZqbKiZhv1ffE4FazOI4paytHdUbptucUVtcTWbTFfQD4Q9h9phii5tn3WN6ItP7wdsOSJDtIBcZ+KbNVspM38s
  9QjxE4eYaPZ8m6e+sR3Ay3IxAXhU15vvDmjye0V9SeRqID93pXtjC+CfKNa1OWcghkCfXZDbiSuWdBT8JYEBny8BDLYcJVa+IrpruPUH
  6qkejtnwPTv9NVxRhqAAAAAAx3iCgAABjgPEEwAA3b8ARz4wDYsCAAAAAAFZWg==`,
  "base64",
);

function unpacked(decompress, packed, length) {
  const target = new Uint8Array(length);
  return decompress(packed, target) ? target : undefined;
}

test("LZMA from liblzma is read", () => {
  expect(unpacked(decompressXz, SAMPLE_XZ, SAMPLE.length)).toEqual(SAMPLE);
});

test("a changed byte of LZMA never gives other data", () => {
  let refused = 0;
  for (let at = 0; at < SAMPLE_XZ.length; at += 3) {
    const result = unpacked(decompressXz, SAMPLE_XZ.with(at, SAMPLE_XZ[at] ^ 16), SAMPLE.length);
    if (result) expect(Buffer.compare(result, SAMPLE)).toBe(0);
    else refused++;
  }
  expect(refused).toBeGreaterThan(SAMPLE_XZ.length / 4);
});

test("an LZ4 match may overlap what it copies, but not reach before the block", () => {
  const block = (distance) => Uint8Array.of(0x2f, 7, 8, distance, 0, 1, 0x10, 9);
  expect(Array.from(unpacked(decompressLz4, block(2), 23))).toEqual([
    ...new Array(11).fill([7, 8]).flat(),
    9,
  ]);
  expect(unpacked(decompressLz4, block(3), 23)).toBeUndefined();
});

const repeated = fc
  .tuple(fc.uint8Array({ minLength: 1, maxLength: 400, size: "max" }), fc.integer({ min: 1, max: 300 }))
  .map(([bytes, times]) => Buffer.alloc(bytes.length * times, bytes));
const blocks = fc.array(fc.oneof(repeated, fc.uint8Array({ minLength: 1 })), { minLength: 1, maxLength: 4 });

test.each([
  ["LZ4 at level 1", lz4Compressor(1), decompressLz4],
  ["LZ4 without WebAssembly", lz4Compressor(9), decodeLz4],
  ["LZ4 at level 9", lz4Compressor(9), decompressLz4],
  ["LZMA", (block) => compressXz(block, 3), decompressXz],
])("%s gives back what it was given, and shrinks what repeats", (_, compress, decompress) => {
  fc.assert(
    fc.property(blocks, (parts) => {
      const block = Buffer.concat(parts);
      const packed = compress(block);
      expect(Buffer.compare(unpacked(decompress, packed, block.length), block)).toBe(0);
      expect(unpacked(decompress, packed, block.length + 1)).toBeUndefined();
      expect(packed.length).toBeLessThan(4000 + block.length / 20);
    }),
    { seed: 2, numRuns: 40 },
  );
});

test("both LZ4 decoders make the same of a block, sound or damaged", () => {
  const runs = fc.array(fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 40 }), fc.nat(300)), {
    minLength: 1,
  });
  const agree = (patterns, at, flip, cut) => {
    const plain = Uint8Array.from(
      patterns.flatMap(([pattern, more]) =>
        Array.from({ length: pattern.length + more }, (_, at) => pattern[at % pattern.length]),
      ),
    );
    const packed = lz4Compressor(9)(plain).slice();
    expect(unpacked(decompressLz4, packed, plain.length)).toEqual(plain);
    packed[at % packed.length] ^= flip;
    const [quick, general] = [decompressLz4, decodeLz4].map((decode) =>
      unpacked(decode, packed.subarray(0, packed.length - cut), plain.length)?.join(),
    );
    expect(quick).toBe(general);
  };
  fc.assert(fc.property(runs, fc.nat(), fc.nat(255), fc.nat(1), agree), { seed: 2, numRuns: 150 });
});

test("a block of LZ4 that is too large for the compiled decoder is read all the same", () => {
  const plain = new Uint8Array(3 << 20).fill(7).fill(9, 1 << 20);
  expect(Buffer.compare(unpacked(decompressLz4, lz4Compressor(1)(plain), plain.length), plain)).toBe(0);
});

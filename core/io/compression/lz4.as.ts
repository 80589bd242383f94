// AssemblyScript: `npm run generate` compiles it to lz4.wasm. It does what `decodeLz4` of lz4-decoder.ts does.

// Copies 16 bytes at a time, so up to 16 beyond the end. Where the two overlap, they must be at least 16 apart.
/** @inline */
function copyWide(from: u32, to: u32, length: u32): void {
  let at: u32 = 0;
  do {
    v128.store(to + at, v128.load(from + at));
    at += 16;
  } while (at < length);
}

/** The packed bytes start at address 0. Both they and the target need 32 bytes to spare after them. */
export function decode(packedEnd: u32, target: u32, targetEnd: u32): bool {
  let from: u32 = 0;
  let to = target;
  while (from < packedEnd) {
    const token: u32 = load<u8>(from++);
    let literals = token >> 4;
    if (literals === 15) {
      do literals += load<u8>(from);
      while (load<u8>(from++) === 255 && from <= packedEnd);
    }
    if (from + literals > packedEnd || to + literals > targetEnd) return false;
    copyWide(from, to, literals);
    from += literals;
    to += literals;
    if (from === packedEnd) break;

    const distance: u32 = load<u16>(from);
    from += 2;
    let length = (token & 15) + 4;
    if (length === 19) {
      do length += load<u8>(from);
      while (load<u8>(from++) === 255 && from <= packedEnd);
    }
    if (from > packedEnd || distance === 0 || distance > to - target || to + length > targetEnd) return false;
    const source = to - distance;
    if (distance >= 16 || distance >= length) copyWide(source, to, length);
    else if (distance >= 4)
      for (let at: u32 = 0; at < length; at += 4) store<u32>(to + at, load<u32>(source + at));
    else for (let at: u32 = 0; at < length; at++) store<u8>(to + at, load<u8>(source + at));
    to += length;
  }
  return to === targetEnd;
}

// The .xz stream that VTK makes of each LZMA block: one block of LZMA2 chunks, then a checksum.
// The npm packages for it are asynchronous or install native code, and a step allows neither.

export const MAGIC = Buffer.from("\xfd7zXZ\0", "latin1");
export const CRC32_CHECK = 1;

// A chunk's first byte. Each value from COMPRESSED up also does all that those below it do.
export const END = 0;
export const STORED_FIRST = 1;
export const STORED = 2;
export const COMPRESSED = 0x80;
export const NEW_STATE = 0xa0;
export const NEW_PROPERTIES = 0xc0;
export const NEW_DICTIONARY = 0xe0;

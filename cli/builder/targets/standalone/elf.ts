// Reads which shared libraries a Linux program needs. It may be for another architecture, so it is never run.

export interface Linkage {
  readonly needed: readonly string[];
  /** The folders in which it looks for them first, as they are written: `$ORIGIN` is its own. */
  readonly searched: readonly string[];
}

const [PT_LOAD, PT_DYNAMIC] = [1, 2];
const [DT_NEEDED, DT_STRTAB, DT_RPATH, DT_RUNPATH] = [1, 5, 15, 29];
const DYNAMIC_ENTRY_BYTES = 16;

export function isElf(bytes: Buffer): boolean {
  return bytes.toString("latin1", 0, 4) === "\x7fELF";
}

/** Of a 64-bit file in either byte order. Throws a RangeError for one that is cut short. */
export function linkageOf(bytes: Buffer): Linkage {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isLittle = bytes[5] === 1;
  const wide = (at: number): number => Number(view.getBigUint64(at, isLittle));
  const segments = Array.from({ length: view.getUint16(56, isLittle) }, (_, index) => {
    const at = wide(32) + index * view.getUint16(54, isLittle);
    return {
      type: view.getUint32(at, isLittle),
      offset: wide(at + 8),
      address: wide(at + 16),
      size: wide(at + 32),
    };
  });
  if (segments.some(({ offset, size }) => offset + size > bytes.length))
    throw new RangeError("A segment is cut short.");

  const { offset = 0, size = 0 } = segments.find(({ type }) => type === PT_DYNAMIC) ?? {};
  const entries = Array.from({ length: size / DYNAMIC_ENTRY_BYTES }, (_, index) => {
    const at = offset + index * DYNAMIC_ENTRY_BYTES;
    return { tag: wide(at), value: wide(at + 8) };
  });
  const table = entries.find(({ tag }) => tag === DT_STRTAB)?.value ?? 0;
  const holder = segments.find(
    ({ type, address, size }) => type === PT_LOAD && table >= address && table < address + size,
  );
  const texts = holder ? table - holder.address + holder.offset : 0;
  const textsOf = (...tags: number[]): string[] =>
    entries
      .filter(({ tag }) => tags.includes(tag))
      .map(({ value }) => bytes.toString("utf8", texts + value, bytes.indexOf(0, texts + value)));
  return {
    needed: textsOf(DT_NEEDED),
    searched: textsOf(DT_RPATH, DT_RUNPATH).flatMap((list) => list.split(":")),
  };
}

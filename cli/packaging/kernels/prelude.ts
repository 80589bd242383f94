// What a typed array is to a compiled kernel: an address in the arena, with no length and no check of bounds.

/** The type of an element in memory, and that which a kernel sees. Single precision is widened, as in JavaScript. */
export const ARRAY_TYPES: Readonly<Record<string, readonly [stored: string, seen: string]>> = {
  Int8Array: ["i8", "i32"],
  Uint8Array: ["u8", "i32"],
  Int16Array: ["i16", "i32"],
  Uint16Array: ["u16", "i32"],
  Int32Array: ["i32", "i32"],
  Float32Array: ["f32", "f64"],
  Float64Array: ["f64", "f64"],
  DataView: ["u8", "i32"],
};

/** The name of an array's class in AssemblyScript, whose own classes of those names are managed objects. */
export function spanOf(arrayType: string): string {
  return `${arrayType.replace("Array", "")}Span`;
}

/** Only little-endian, which the last argument must ask for in JavaScript. */
function viewMethods(): string {
  const kinds = { Uint16: ["u16", "i32"], Int32: ["i32", "i32"], Float64: ["f64", "f64"] };
  const methods = Object.entries(kinds).map(
    ([name, [stored, seen]]) => `
  @inline get${name}(at: i32, isLittle: bool): ${seen} { return ${seen}(load<${stored}>(this.addressOf(at))); }
  @inline set${name}(at: i32, value: ${seen}, isLittle: bool): void { store<${stored}>(this.addressOf(at), value); }`,
  );
  const ofBytes = `
  @inline getUint8(at: i32): i32 { return this.get(at); }
  @inline setUint8(at: i32, value: i32): void { this.set(at, value); }`;
  return ofBytes + methods.join("");
}

function spanClass(arrayType: string): string {
  const [stored, seen] = ARRAY_TYPES[arrayType];
  const name = spanOf(arrayType);
  return `
@global @unmanaged @final export class ${name} {
  @inline addressOf(at: i32): usize { return changetype<usize>(this) + (usize(at) << alignof<${stored}>()); }
  @inline subarray(at: i32): ${name} { return changetype<${name}>(this.addressOf(at)); }
  @inline get BYTES_PER_ELEMENT(): i32 { return sizeof<${stored}>(); }
  @inline @operator("[]") get(at: i32): ${seen} { return ${seen}(load<${stored}>(this.addressOf(at))); }
  @inline @operator("[]=") set(at: i32, value: ${seen}): void { store<${stored}>(this.addressOf(at), ${stored}(value)); }
  @inline fill(value: ${seen}, start: i32, end: i32): void {
    const isAlike = ${stored.endsWith("8") ? "true" : `${seen === "f64" ? "reinterpret<i64>(value)" : "value"} == 0`};
    const bytes = usize(end - start) << alignof<${stored}>();
    if (isAlike && end > start) memory.fill(this.addressOf(start), u8(value), bytes);
    else for (let at = start; at < end; at++) this.set(at, value);
  }${arrayType === "DataView" ? viewMethods() : ""}
}`;
}

export const PRELUDE = Object.keys(ARRAY_TYPES).map(spanClass).join("\n");

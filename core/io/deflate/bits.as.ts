// The twin of bits.kernel.ts, in AssemblyScript.

/** @inline */
export function putBits(
  output: DataViewSpan,
  at: i32,
  pending: i32,
  held: i32,
  first: i32,
  firstSize: i32,
  second: i32,
  secondSize: i32,
): i32 {
  const both = u64(u32(first)) | (u64(u32(second)) << u64(u32(firstSize)));
  const bits = u64(u32(pending)) | (both << u64(u32(held)));
  store<u64>(output.addressOf(at), bits);
  return i32(bits >> u64(u32((held + firstSize + secondSize) & 56)));
}

declare module "*.woff" {
  const bytes: Uint8Array;
  export default bytes;
}

/** The package's main file would bring its decoder along. */
declare module "jpeg-js/lib/encoder.js" {
  const encode: typeof import("jpeg-js").encode;
  export default encode;
}

/** Node has it, but TypeScript declares it only for browsers. */
declare const WebAssembly: {
  readonly Module: new (code: Uint8Array) => object;
  readonly Instance: new (module: object) => { readonly exports: unknown };
};

/** WebAssembly reserves gigabytes of addresses, which a job under `ulimit -v` is refused. */
export function instantiate<Exports>(code: Uint8Array): Exports | undefined {
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(code)).exports as Exports;
  } catch {
    return undefined;
  }
}

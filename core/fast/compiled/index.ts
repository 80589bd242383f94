// `npm run kernels` writes this folder from the .kernel.ts files.
import binsCode from "./bins.wasm" with { type: "bytes" };

export const COMPILED = [
  { code: binsCode, kernels: {"measureRange":{"members":["values","length","found"],"written":["found"]},"tallyValues":{"members":["values","length","first","width","bins","isTame","counters","stride"],"written":["counters"]}} },
];

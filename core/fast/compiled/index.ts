// `npm run kernels` writes this folder from the .kernel.ts files.
import binsCode from "./bins.wasm" with { type: "bytes" };
import deflateCode from "./deflate.wasm" with { type: "bytes" };
import tuplesCode from "./tuples.wasm" with { type: "bytes" };

type Jobs = Record<string, { members: string[]; written: string[] }>;

export const COMPILED: { code: Uint8Array; kernels: Jobs }[] = [
  { code: binsCode, kernels: {"measureRange":{"members":["values","length","found"],"written":["found"]},"tallyValues":{"members":["values","length","first","width","bins","isTame","counters","stride"],"written":["counters"]}} },
  { code: deflateCode, kernels: {"deflateBlock":{"members":["input","length","width","base64","work","waiting","streams","sizes"],"written":["work","waiting","streams","sizes"]}} },
  { code: tuplesCode, kernels: {"copyWords":{"members":["source","target","ids","count","width"],"written":["target"]},"blendEdges":{"members":["source","target","ends","along","count","width"],"written":["target"]},"blendStencils":{"members":["source","target","offsets","ids","weights","isWeighted","count","width"],"written":["target"]}} },
];

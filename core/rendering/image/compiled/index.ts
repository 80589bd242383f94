// `npm run kernels` writes this folder from the .kernel.ts files.
import pngRowsCode from "./png-rows.wasm" with { type: "bytes" };

type Jobs = Record<string, { members: string[]; written: string[] }>;

export const COMPILED: { code: Uint8Array; kernels: Jobs }[] = [
  { code: pngRowsCode, kernels: {"filterRows":{"members":["pixels","width","height","hasAlpha","rows"],"written":["rows"]}} },
];

// The TypeScript compiler that ts-morph brings. In dist/, packaging/cached-compiler.ts loads it faster.
export { ts } from "ts-morph";

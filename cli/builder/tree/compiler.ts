// The TypeScript compiler that ts-morph brings. It is slow to load, so commands import its users on demand.
export { ts } from "ts-morph";

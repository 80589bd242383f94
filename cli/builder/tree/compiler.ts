// The TypeScript compiler that ts-morph brings. It is slow to load, so the packaged command line loads it when a member
// is first read (packaging/quick-start.mjs). No module reads one at its top level.
export { ts } from "ts-morph";

export { ExtractCTHFragments } from "./extract-cth-fragments.ts";
export { ExtractCTHParts } from "./extract-cth-parts.ts";

// Finds the runtime that `catalyze -i editions/base -i editions/custom -o out` built.
// A real simulation knows where that is, and writes: import { image, Processor } from "./out/index.mjs";
import { existsSync } from "node:fs";

const places = ["./", "../", "../../"].map((folder) => new URL(`${folder}out/index.mjs`, import.meta.url));
const found = places.find((place) => existsSync(place));
if (!found) {
  console.error("There is no out/ beside this example or above it. Build it first:");
  console.error("  npx catalyze -i editions/base -i editions/custom -o out");
  process.exit(2);
}

export const { image, Processor } = /** @type {typeof import("catalyze")} */ (await import(found.href));

/** A bundle is measured as it is and compressed. A CMake tree has no bundle, so its files are added up. */
export const MEASURES = ["minified", "gzip", "source"] as const;
export type Measure = (typeof MEASURES)[number];

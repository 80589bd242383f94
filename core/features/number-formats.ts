import type { Feature } from "../pipeline/feature.ts";

/** Lets a file name take any of Python's formats, as in `{time:.2f}`. `{timestep:06d}` and `{time}` work without it. */
export const NumberFormats: Feature = { feature: "NumberFormats" };

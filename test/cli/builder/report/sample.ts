import { createReport } from "../../../../cli/builder/report/report.ts";

/** A bundle of 10,000 bytes, in which Clip brings in a kernel that brings in a table. */
export const report = createReport({
  editions: ["base", "custom"],
  size: { minified: 10_000, gzip: 4000 },
  full: { minified: 40_000, gzip: 10_000 },
  files: [
    { path: "filters/clip.ts", bytes: 1000, because: "named by custom" },
    { path: "kernels/cut.ts", bytes: 3000, because: "imported by filters/clip.ts", via: "filters/clip.ts" },
    { path: "kernels/table.ts", bytes: 6000, because: "imported by kernels/cut.ts", via: "kernels/cut.ts" },
  ],
  dropped: [{ path: "rendering/view.ts", bytes: 30_000 }],
});

/** The same build before the table came and the kernel grew. */
export const earlier = {
  format: 1,
  size: { minified: 4000, gzip: 2000 },
  files: [
    { path: "filters/clip.ts", bytes: 1000 },
    { path: "kernels/cut.ts", bytes: 2500 },
    { path: "kernels/old.ts", bytes: 500 },
  ],
};

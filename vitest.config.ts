import { readFileSync } from "node:fs";
import { defineConfig } from "vitest/config";

/** Imports a font or a WebAssembly module as its bytes, as esbuild does for `with { type: "bytes" }`. */
const bytes = {
  name: "bytes",
  enforce: "pre" as const,
  load: (file: string) =>
    /\.(woff|wasm)$/.test(file)
      ? `export default Buffer.from("${readFileSync(file, "base64")}", "base64");`
      : undefined,
};

const limits = { testTimeout: 60_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    // By default one core is left idle, which on two is half of them.
    maxWorkers: "100%",
    projects: [
      // Processors share only the arena and its threads, so the test files can share one module graph.
      {
        plugins: [bytes],
        test: {
          name: "core",
          include: ["test/{core,bench,paraview}/**/*.test.ts"],
          isolate: false,
          ...limits,
        },
      },
      {
        plugins: [bytes],
        test: {
          name: "package",
          include: ["test/{cli,editions,examples,project}/**/*.test.ts"],
          // What tests build in scratch folders is for Node itself to load.
          server: { deps: { external: [/[\\/]catalyze-\w{6}[\\/]/] } },
          globalSetup: "test/support/build-package.ts",
          isolate: false,
          ...limits,
        },
      },
      // Needs only Node, but tries too many cases for the time that `npm test` may take.
      {
        plugins: [bytes],
        test: {
          name: "sweeps",
          include: ["test/sweeps/**/*.test.ts"],
          globalSetup: "test/support/build-package.ts",
          isolate: false,
          testTimeout: 300_000,
          hookTimeout: 120_000,
        },
      },
      // Needs a Python with VTK 9.7, NumPy and h5py.
      {
        plugins: [bytes],
        test: { name: "vtk", include: ["test/vtk/**/*.test.ts"], isolate: false, ...limits },
      },
      // Needs Python 3, and none of its packages.
      {
        plugins: [bytes],
        test: {
          name: "python",
          include: ["test/python/*.test.ts"],
          globalSetup: "test/support/build-package.ts",
          isolate: false,
          ...limits,
        },
      },
      // Needs Chromium, which fills the cores, so its files take turns.
      {
        plugins: [bytes],
        test: {
          name: "browser",
          include: ["test/browser/**/*.test.ts"],
          globalSetup: "test/support/build-package.ts",
          fileParallelism: false,
          // Drawing in software on a busy machine can hold up a page for many seconds.
          expect: { poll: { timeout: 60_000 } },
          testTimeout: 300_000,
          hookTimeout: 120_000,
        },
      },
      // Needs MPI and compilers. Its jobs fill the cores, so its files take turns.
      {
        plugins: [bytes],
        test: {
          name: "mpi",
          include: ["test/mpi/*.test.ts"],
          globalSetup: "test/support/build-package.ts",
          fileParallelism: false,
          testTimeout: 180_000,
          hookTimeout: 180_000,
        },
      },
      {
        plugins: [bytes],
        test: {
          name: "mpi-native",
          include: ["test/mpi/native/*.test.ts"],
          globalSetup: ["test/support/build-package.ts", "test/mpi/native/build.ts"],
          fileParallelism: false,
          testTimeout: 180_000,
        },
      },
    ],
  },
});

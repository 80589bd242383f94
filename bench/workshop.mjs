// A scratch folder in which a benchmark builds a runtime and a C program, and runs them under MPI.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** @typedef {{ folder: string, run: (command: string, ...words: string[]) => string }} Workshop */

export const root = fileURLToPath(new URL("..", import.meta.url));

const env = {
  ...process.env,
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
  OMPI_MCA_rmaps_base_oversubscribe: "1",
  OMPI_MCA_hwloc_base_binding_policy: "none",
  OMPI_MCA_btl: "self,vader",
  OMPI_MCA_oob_tcp_if_include: "lo",
};

/** @type {(work: (workshop: Workshop) => void) => void} */
export function inWorkshop(work) {
  const folder = mkdtempSync(join(tmpdir(), "catalyze-bench-"));
  try {
    work({
      folder,
      run: (command, ...words) =>
        execFileSync(command, words, { cwd: folder, env, encoding: "utf8", timeout: 200_000 }),
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * Builds these editions into out/.
 * @type {(workshop: Workshop, ...editions: string[]) => void}
 */
export function buildRuntime({ run }, ...editions) {
  run(
    process.execPath,
    join(root, "cli/bin.mjs"),
    ...editions.flatMap((edition) => ["-i", edition]),
    "-o",
    "out",
  );
}

/**
 * Builds the library of out/, and a program on it. `source` is a path in the project.
 * @type {(workshop: Workshop, source: string, name: string) => void}
 */
export function linkProgram({ folder, run }, source, name) {
  run("cmake", "-S", "out", "-B", "build", "-DCATALYZE_MPI=ON");
  run("cmake", "--build", "build");
  const linking = ["-Ibuild/include", "-Lbuild/lib", `-Wl,-rpath,${folder}/build/lib`, "-lcatalyze"];
  run("mpicc", "-O2", join(root, source), "-o", name, ...linking);
}

// Builds, once for all these tests, what a user would: a runtime, its library in three ways, and programs on them.
import { cpSync, mkdtempSync, realpathSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { projectRoot } from "../../support/catalyze.ts";
import { CATALYZE, execute } from "../launch.ts";

const WARNINGS = "-Wall -Wextra -Werror";
const CHECKED = `${WARNINGS} -g -fsanitize=address,undefined -fno-sanitize-recover=all`;
const programs = join(projectRoot, "test/mpi/native/programs");

export default function setup({ provide }) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "catalyze-")));
  function run(words, env = {}) {
    const { status, stdout, stderr } = execute(words, { cwd: root, env });
    if (status !== 0) throw new Error(`${words.join(" ")} exited with ${status}:\n${stdout}${stderr}`);
    return stdout.trim();
  }
  function cmake(source, folder, ...options) {
    run(["cmake", "-S", source, "-B", folder, ...options]);
    run(["cmake", "--build", folder, "--parallel", "2"]);
  }
  const pkgConfig = (prefix, ...options) =>
    run(["pkg-config", ...options, "catalyze"], {
      PKG_CONFIG_PATH: join(root, prefix, "lib/pkgconfig"),
    }).split(" ");
  const compile = (compiler, name, prefix, ...words) =>
    run([compiler, ...words, "-o", name, ...pkgConfig(prefix, "--cflags", "--libs"), "-lm"]);

  const editions = ["base", "extras", "native", "catalyst", "live", "fast"].flatMap((name) => ["-i", name]);
  run([...CATALYZE, ...editions, "-o", "built"]);
  const out = join(root, "out à part");
  renameSync(join(root, "built"), out);

  // With the simulation, through find_package on the runtime's folder.
  const flags = ["C", "CXX", "Fortran"].map((language) => `-DCMAKE_${language}_FLAGS=${CHECKED}`);
  cpSync(join(projectRoot, "examples/native"), join(root, "sources"), { recursive: true });
  cmake("sources", "examples", `-DCMAKE_PREFIX_PATH=${out}`, "-DCMAKE_BUILD_TYPE=Debug", ...flags);
  compile("mpicc", "steps", "examples/catalyze", ...CHECKED.split(" "), join(programs, "steps.c"));

  // Without MPI, whose own leaks would hide the library's, and with a flag that simulations like.
  cmake(out, "serial", "-DCATALYZE_MPI=OFF", "-DCMAKE_BUILD_TYPE=Debug", `${flags[0]} -ffast-math`);
  for (const name of ["bad-calls", "layouts"]) {
    compile(
      "cc",
      name,
      "serial",
      ...CHECKED.split(" "),
      "-std=c99",
      "-pedantic",
      join(programs, `${name}.c`),
    );
  }

  // Optimized, installed and then moved, with nothing left of where it came from.
  cmake(out, "release", "-DCATALYZE_MPI=ON", `-DCMAKE_C_FLAGS=${WARNINGS}`);
  run(["cmake", "--install", "release", "--prefix", "first"]);
  renameSync(join(root, "first"), join(root, "installed"));
  for (const folder of [out, join(root, "release")]) rmSync(folder, { recursive: true });
  cmake(programs, "consumer", `-DCMAKE_PREFIX_PATH=${join(root, "installed")}`);
  compile("gfortran", "no-module", "installed", join(programs, "no-module.f90"));

  // Conduit as a library of its own, as libcatalyst has it built in, and under libcatalyst's names over its own.
  const conduit = ["cc", "-shared", "-fPIC", ...WARNINGS.split(" "), join(programs, "conduit.c")];
  run([...conduit, "-o", "conduit-external.so"]);
  run([...conduit, "-DBUILT_IN", "-o", "conduit-built-in.so"]);
  const external = ["-Wl,--no-as-needed", join(root, "conduit-external.so")];
  run([...conduit, "-DBUILT_IN", ...external, "-o", "conduit-wrapped.so"]);

  provide("native", root);
  return () => rmSync(root, { recursive: true, force: true });
}

import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../support/scratch.ts";
import { execute, mpirun, program, reportOf } from "./launch.ts";

// Short runs take the path of messages past 2 GB.
const CFLAGS = "-Wall -Wextra -Wpedantic -Werror -DCATALYZE_LONGEST_RUN=1000";

test("the addon compiles without a warning, its collectives deliver, and a rank that waits sleeps", () => {
  const folder = scratch();
  const words = program("collectives", folder);
  expect(execute(["sh", join(folder, "mpi/compile.sh")], { env: { CFLAGS } })).toMatchObject({
    status: 0,
    stderr: "",
  });
  for (const ranks of [1, 5]) {
    // With no compiler at hand, only the addon that was just compiled can serve.
    const { size, busiest } = reportOf(mpirun(ranks, words, { env: { MPICC: "no-such-compiler" } }));
    expect(size).toBe(ranks);
    expect(busiest, "seconds of CPU in a second of waiting").toBeLessThan(0.2);
  }
});

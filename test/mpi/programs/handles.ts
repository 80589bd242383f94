// Each rank gives the handle that split.c made, which on the first is that of MPI_COMM_NULL.
import { writeFileSync } from "node:fs";
import { constants } from "node:os";
import { resolve } from "node:path";
import { Mpi } from "../../../core/index.ts";

const solver = { exports: {} };
process.dlopen(solver, resolve("split.node"), constants.dlopen.RTLD_NOW | constants.dlopen.RTLD_GLOBAL);
const own = Mpi.start().rank;

function join() {
  try {
    const { rank, size, allReduce } = Mpi.fromHandle(solver.exports.handle);
    return { rank, size, sum: allReduce([own], "sum")[0] };
  } catch (error) {
    return error.message;
  }
}

writeFileSync(`${own}.json`, JSON.stringify(join()));
solver.exports.finalize();

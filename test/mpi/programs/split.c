/* Stands for a solver's own addon. It starts MPI, and makes a communicator of all ranks but the first, in reverse. */
#include <mpi.h>

#include "node-api.h"

static napi_value finalize(napi_env env, napi_callback_info call) {
  MPI_Finalize();
  return NULL;
}

napi_value napi_register_module_v1(napi_env env, napi_value exports) {
  int rank;
  MPI_Comm others;
  napi_value value;
  MPI_Init(NULL, NULL);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_split(MPI_COMM_WORLD, rank > 0 ? 0 : MPI_UNDEFINED, -rank, &others);
  napi_create_double(env, MPI_Comm_c2f(others), &value);
  napi_set_named_property(env, exports, "handle", value);
  napi_create_function(env, NULL, 0, finalize, NULL, &value);
  napi_set_named_property(env, exports, "finalize", value);
  return exports;
}

/* A simulation for bench/live.mjs. It prints the share of time that catalyze takes. */
#include <catalyze.h>
#include <mpi.h>
#include <stdio.h>

enum { WARM_UP = 1000, STEPS = 5000 };

int main(int count, char **words) {
  int rank, due = 0;
  double working = 0, inside = 0;
  MPI_Init(&count, &words);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  int status = catalyze_initialize(NULL) || catalyze_add_pipeline("rare.json", NULL);
  for (int step = -WARM_UP; step < STEPS && !status && !due; step++) {
    double start = MPI_Wtime();
    while (MPI_Wtime() - start < 1e-3) {}
    double worked = MPI_Wtime();
    /* A solver's ranks keep pace with one another. */
    MPI_Barrier(MPI_COMM_WORLD);
    double entered = MPI_Wtime();
    status = catalyze_request(step, step, 0, &due);
    if (step < 0) continue;
    inside += MPI_Wtime() - entered;
    working += worked - start;
  }
  if (status || due || catalyze_finalize()) {
    fprintf(stderr, "%s\n", due ? "A step was due." : catalyze_error_message());
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
  if (rank == 0) printf("%g\n", inside / working);
  return MPI_Finalize();
}

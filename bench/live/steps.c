/* A simulation for bench/live.mjs. For each round of steps, it prints the share of time that catalyze takes. */
#include <catalyze.h>
#include <mpi.h>
#include <stdio.h>

enum { ROUNDS = 6, STEPS = 1000 };

static void check(int status) {
  if (status == CATALYZE_OK) return;
  fprintf(stderr, "%s\n", catalyze_error_message());
  MPI_Abort(MPI_COMM_WORLD, 1);
}

static double measure_round(int round) {
  int due;
  double begun = MPI_Wtime(), inside = 0;
  for (int step = round * STEPS; step < (round + 1) * STEPS; step++) {
    double start = MPI_Wtime();
    while (MPI_Wtime() - start < 1e-3) {}
    /* A solver's ranks keep pace with one another. */
    MPI_Barrier(MPI_COMM_WORLD);
    double entered = MPI_Wtime();
    check(catalyze_request(step, step, 0, &due));
    inside += MPI_Wtime() - entered;
  }
  return inside / (MPI_Wtime() - begun - inside);
}

int main(int count, char **words) {
  int rank;
  MPI_Init(&count, &words);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  check(catalyze_initialize(NULL));
  check(catalyze_add_pipeline("rare.json", NULL));
  for (int round = 0; round < ROUNDS; round++) {
    double share = measure_round(round);
    if (rank == 0) printf("%g\n", share);
  }
  check(catalyze_finalize());
  return MPI_Finalize();
}

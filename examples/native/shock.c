/* Burgers' equation on a ring, with a force that speeds everything up. The solver takes its time step from the greatest
 * speed that a pipeline measures over all ranks, and the Live page can change the share of a cell that a step crosses.
 *
 *   mpirun -np 2 shock shock.json */
#include <catalyze.h>
#include <math.h>
#include <mpi.h>
#include <stdio.h>

enum { CELLS = 60 };
static const double SPACING = 1.0 / CELLS, FORCE = 2, END = 1;

static int rank, ranks;

static void stop(const char *reason) {
  fprintf(stderr, "%s\n", reason);
  MPI_Abort(MPI_COMM_WORLD, 1);
}

/* This solver cannot go on without its measurement. */
static void check(int status) {
  if (status != CATALYZE_OK) stop(catalyze_error_message());
}

static double measure_speed(const double *u, int first, int count, int step, double time) {
  int due;
  check(catalyze_request(step, time, 0, &due));
  if (catalyze_needs_grid()) {
    check(catalyze_image((int[]){first, first + count, 0, 0, 0, 0}, NULL, NULL, (double[]){SPACING, 1, 1}, NULL));
  }
  check(catalyze_field(CATALYZE_CELL_DATA, "u", catalyze_scalars(CATALYZE_FLOAT64, u, count)));
  check(catalyze_coprocess());
  catalyze_result_array speed;
  check(catalyze_result("speed", NULL, &speed));
  if (speed.count == 0 || speed.step != step) stop("The pipeline must measure \"speed\" on every step.");
  if (isnan(speed.values[0])) stop("The solver has blown up.");
  return speed.values[0];
}

/* All flows to the right, so each cell looks to its left. */
static void advance(double *u, int count, double dt) {
  double upwind;
  MPI_Sendrecv(&u[count - 1], 1, MPI_DOUBLE, (rank + 1) % ranks, 0, &upwind, 1, MPI_DOUBLE, (rank + ranks - 1) % ranks,
               0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  for (int cell = 0; cell < count; cell++) {
    double here = u[cell];
    u[cell] += dt * (FORCE - 0.5 * (here * here - upwind * upwind) / SPACING);
    upwind = here;
  }
}

int main(int word_count, char **words) {
  MPI_Init(&word_count, &words);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  if (word_count < 2 || ranks > CELLS) stop("Give a pipeline, and at most 60 ranks.");
  int first = CELLS * rank / ranks, count = CELLS * (rank + 1) / ranks - first;
  double u[CELLS], courant = 0.5, time = 0;
  for (int cell = 0; cell < count; cell++) u[cell] = 1 + 0.5 * sin(2 * M_PI * (first + cell) / CELLS);

  check(catalyze_initialize(NULL));
  check(catalyze_declare("courant", CATALYZE_NUMBER, &courant, 1, 0.01, 1, "The share of a cell that a step crosses."));
  check(catalyze_add_pipeline(words[1], NULL));
  for (int step = 0; time < END; step++) {
    double speed = measure_speed(u, first, count, step, time);
    check(catalyze_steered("courant", &courant, 1));
    double dt = courant * SPACING / speed;
    if (rank == 0 && step % 50 == 0) printf("Step %d: time %.6f, speed %.6f, time step %.6f\n", step, time, speed, dt);
    advance(u, count, dt);
    time += dt;
  }
  check(catalyze_finalize());
  return MPI_Finalize();
}

/* The simulation's side of bench/native.mjs. It prints one figure a line. */
#include <catalyze.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { EDGE = 200, POINTS = EDGE * EDGE * EDGE, ROUNDS = 60, IDLE_STEPS = 10000000 };

static int rank, step;

static double seconds(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void check(int status) {
  if (status == CATALYZE_OK) return;
  fprintf(stderr, "%s\n", catalyze_error_message());
  MPI_Abort(MPI_COMM_WORLD, 1);
}

static void report(const char *name, double value) {
  if (rank == 0) printf("%s %g\n", name, value);
}

static void begin(const char *pipeline, const char *parameters, int overlap) {
  check(catalyze_initialize(&(catalyze_options){.overlap = overlap}));
  check(catalyze_add_pipeline(pipeline, parameters));
  check(catalyze_image((int[]){0, EDGE - 1, 0, EDGE - 1, 0, EDGE - 1}, NULL, NULL, NULL, NULL));
}

/* The script needs "u", and not "unread". */
static double due_step(const double *values) {
  int due;
  double start = seconds(CLOCK_MONOTONIC);
  check(catalyze_request(step++, 0, 0, &due));
  check(catalyze_field(CATALYZE_POINT_DATA, "u", catalyze_scalars(CATALYZE_FLOAT64, values, POINTS)));
  check(catalyze_field(CATALYZE_POINT_DATA, "unread", catalyze_scalars(CATALYZE_FLOAT64, values, POINTS)));
  check(catalyze_coprocess());
  return seconds(CLOCK_MONOTONIC) - start;
}

static void keep_least(double *least, double value) { *least = value < *least ? value : *least; }

static void measure_idle(void) {
  int due;
  begin("rare.json", NULL, 0);
  double start = seconds(CLOCK_PROCESS_CPUTIME_ID);
  for (int idle = 1; idle <= IDLE_STEPS; idle++) check(catalyze_request(idle, idle, 0, &due));
  report("idle", (seconds(CLOCK_PROCESS_CPUTIME_ID) - start) / IDLE_STEPS);
  check(catalyze_finalize());
}

static void measure_copies(double *own, double *shared) {
  double copy = 1e9, copied = 1e9, in_place = 1e9;
  begin("pause.mjs", NULL, 0);
  for (int round = 0; round < ROUNDS; round++) {
    double start = seconds(CLOCK_MONOTONIC);
    memcpy(shared, own, POINTS * sizeof *own);
    keep_least(&copy, seconds(CLOCK_MONOTONIC) - start);
    keep_least(&copied, due_step(own));
    keep_least(&in_place, due_step(shared));
  }
  report("copy", copy);
  report("copied", copied);
  report("inPlace", in_place);
  check(catalyze_finalize());
}

static void measure_overlap(double *own) {
  double least = 1e9;
  begin("pause.mjs", "{\"milliseconds\": 50}", 1);
  for (int round = 0; round < ROUNDS; round++) {
    keep_least(&least, due_step(own));
    check(catalyze_wait());
  }
  report("overlapping", least);
  check(catalyze_finalize());
}

/* The last rank's runtime pauses. On several ranks, the first then waits in MPI. */
static void measure_waiting(double *shared) {
  begin("pause.mjs", "{\"milliseconds\": 2000}", 0);
  double start = seconds(CLOCK_PROCESS_CPUTIME_ID), wall = due_step(shared);
  report("waiting", (seconds(CLOCK_PROCESS_CPUTIME_ID) - start) / wall);
  check(catalyze_finalize());
}

int main(int count, char **words) {
  int ranks;
  void *shared;
  MPI_Init(&count, &words);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  check(catalyze_allocate(POINTS * sizeof(double), &shared));
  if (ranks == 1) {
    double *own = malloc(POINTS * sizeof *own);
    for (int at = 0; at < POINTS; at++) own[at] = at;
    measure_idle();
    measure_copies(own, shared);
    measure_overlap(own);
    free(own);
  }
  measure_waiting(shared);
  return MPI_Finalize();
}

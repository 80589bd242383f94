/* The simulation of weight.mjs. It prints the mean weight of the ranks' runtimes before the first step, and idle after some. */
#include <catalyze.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SIDE = 32, STEPS = 10 };

static void check(int status) {
  if (status == CATALYZE_OK) return;
  fprintf(stderr, "%s\n", catalyze_error_message());
  MPI_Abort(MPI_COMM_WORLD, 1);
}

/* The number after a label in one of the runtime's files under /proc. The runtime is this process's only child. */
static double figure(const char *file, const char *label) {
  char path[64], line[256];
  int child = 0;
  double value = -1;
  snprintf(path, sizeof path, "/proc/self/task/%d/children", getpid());
  FILE *text = fopen(path, "r");
  if (!text || fscanf(text, "%d", &child) != 1) abort();
  fclose(text);
  snprintf(path, sizeof path, "/proc/%d/%s", child, file);
  if (!(text = fopen(path, "r"))) abort();
  while (fgets(line, sizeof line, text)) {
    if (strncmp(line, label, strlen(label)) == 0) value = atof(line + strlen(label));
  }
  fclose(text);
  return value;
}

static void weigh(const char *moment, int rank, int ranks) {
  MPI_Barrier(MPI_COMM_WORLD);
  double own[] = {figure("smaps_rollup", "Pss:"), figure("status", "VmRSS:"), figure("status", "VmSize:"),
                  figure("status", "Threads:")};
  double sums[4];
  MPI_Allreduce(own, sums, 4, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  if (rank == 0) printf("%s %f %f %f %f\n", moment, sums[0] / ranks, sums[1] / ranks, sums[2] / ranks, sums[3] / ranks);
}

int main(int count, char **words) {
  static float u[SIDE * SIDE * SIDE];
  int rank, ranks;
  MPI_Init(&count, &words);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  check(catalyze_initialize(NULL));
  check(catalyze_add_pipeline("pipeline.json", NULL));
  weigh("started", rank, ranks);

  int last = SIDE - 1, extent[] = {0, last, 0, last, rank * last, (rank + 1) * last}, whole[] = {0, last, 0, last, 0, ranks * last};
  check(catalyze_image(extent, whole, NULL, NULL, NULL));
  for (int step = 0, due; step < STEPS; step++) {
    for (int at = 0; at < SIDE * SIDE * SIDE; at++) u[at] = (float)(at % SIDE + at / SIDE % SIDE + step);
    check(catalyze_request(step, step, 0, &due));
    check(catalyze_field(CATALYZE_POINT_DATA, "u", catalyze_scalars(CATALYZE_FLOAT32, u, SIDE * SIDE * SIDE)));
    check(catalyze_coprocess());
  }
  weigh("worked", rank, ranks);
  check(catalyze_finalize());
  return MPI_Finalize();
}

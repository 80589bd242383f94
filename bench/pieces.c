// pieces COUNT image|mesh PIPELINE: hands over a multipiece of 2x2x2 cells each, dealt to the ranks in turn, for one
// step. Prints the processor seconds and the peak megabytes of the first rank's runtime.
#include <catalyze.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { ACROSS = 20, UP = 25, POINTS = 27, CELLS = 8 };

static void add_piece(int number, int is_mesh, double *xyz, double *field, int *corners) {
  int i = number % ACROSS * 2, j = number / ACROSS % UP * 2, k = number / (ACROSS * UP) * 2;
  for (int point = 0; point < POINTS; point++) {
    double *at = xyz + 3 * point;
    at[0] = i + point % 3, at[1] = j + point / 3 % 3, at[2] = k + point / 9;
    field[point] = at[0] + 2 * at[1];
  }
  catalyze_begin_block(number, NULL);
  if (is_mesh) {
    catalyze_unstructured_grid(CATALYZE_VOXEL, 0);
    catalyze_grid_array(CATALYZE_POINTS, catalyze_vectors(CATALYZE_FLOAT64, xyz, POINTS, 3));
    catalyze_grid_array(CATALYZE_CONNECTIVITY, catalyze_vectors(CATALYZE_INT32, corners, CELLS, 8));
  } else {
    int extent[6] = {i, i + 2, j, j + 2, k, k + 2};
    catalyze_image(extent, NULL, NULL, NULL, NULL);
  }
  catalyze_field(CATALYZE_POINT_DATA, "f", catalyze_scalars(CATALYZE_FLOAT64, field, POINTS));
  catalyze_end_block();
}

static FILE *open_proc(const char *format, int a, int b) {
  char path[64];
  snprintf(path, sizeof path, format, a, b);
  FILE *file = fopen(path, "r");
  if (!file) exit(1);
  return file;
}

static void print_cost(void) {
  int runtime;
  long user, system, peak = 0;
  char line[256];
  if (fscanf(open_proc("/proc/%d/task/%d/children", getpid(), getpid()), "%d", &runtime) != 1) exit(1);
  const char *times = "%*[^)]) %*c %*d %*d %*d %*d %*d %*u %*u %*u %*u %*u %ld %ld";
  if (fscanf(open_proc("/proc/%d/stat", runtime, 0), times, &user, &system) != 2) exit(1);
  for (FILE *status = open_proc("/proc/%d/status", runtime, 0); fgets(line, sizeof line, status);)
    sscanf(line, "VmHWM: %ld", &peak);
  printf("%.2f %ld\n", (double)(user + system) / sysconf(_SC_CLK_TCK), peak >> 10);
}

int main(int count, char **words) {
  int rank, size, due, pieces = atoi(words[1]), corners[8 * CELLS];
  MPI_Init(&count, &words);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  for (int at = 0; at < 8 * CELLS; at++) {
    int cell = at / 8, corner = at % 8;
    corners[at] = 0;
    for (int axis = 0, step = 1; axis < 3; axis++, step *= 3)
      corners[at] += step * ((cell >> axis & 1) + (corner >> axis & 1));
  }
  double *values = malloc(sizeof(double) * 4 * POINTS * pieces);
  catalyze_initialize(NULL);
  catalyze_add_pipeline(words[3], NULL);
  catalyze_request(0, 0, 0, &due);
  catalyze_composite(CATALYZE_MULTIPIECE);
  for (int number = rank; number < pieces; number += size) {
    double *own = values + 4 * POINTS * number;
    add_piece(number, !strcmp(words[2], "mesh"), own, own + 3 * POINTS, corners);
  }
  int status = catalyze_coprocess();
  if (rank == 0) print_cost();
  catalyze_finalize();
  MPI_Finalize();
  return status;
}

/* A torch spirals up through a cube with cold walls, and its heat spreads by explicit finite differences.
 *
 *   mpirun -np 2 heat PIPELINE
 */
#include "heat.h"

#include <math.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

enum { STEPS = 400 };
static const double TIME_STEP = 1.0 / STEPS;
static const double DIFFUSIVITY = 0.002;
static const double TORCH_RADIUS = 0.12;
static const double TORCH_POWER = 40;

/* Room for a slab, and for one plane of halo below it and one above. */
static double *allocate(const slab *own) {
  double *memory = calloc((size_t)PLANE * (own->last - own->first + 3), sizeof(double));
  if (!memory) MPI_Abort(MPI_COMM_WORLD, 1);
  return memory + PLANE;
}

static void exchange_halos(slab *own, int rank, int ranks) {
  int below = rank > 0 ? rank - 1 : MPI_PROC_NULL;
  int above = rank < ranks - 1 ? rank + 1 : MPI_PROC_NULL;
  double *bottom = own->temperature;
  double *top = bottom + PLANE * (own->last - own->first);
  MPI_Sendrecv(top - PLANE, PLANE, MPI_DOUBLE, above, 0, bottom - PLANE, PLANE, MPI_DOUBLE, below, 0, MPI_COMM_WORLD,
               MPI_STATUS_IGNORE);
  MPI_Sendrecv(bottom + PLANE, PLANE, MPI_DOUBLE, below, 1, top + PLANE, PLANE, MPI_DOUBLE, above, 1, MPI_COMM_WORLD,
               MPI_STATUS_IGNORE);
}

static double heating(const double torch[3], int i, int j, int k) {
  double x = (double)i / CELLS - torch[0], y = (double)j / CELLS - torch[1], z = (double)k / CELLS - torch[2];
  double nearness = 1 - (x * x + y * y + z * z) / (TORCH_RADIUS * TORCH_RADIUS);
  return nearness > 0 ? TORCH_POWER * nearness : 0;
}

static void advance(const slab *own, double *next, double time) {
  double torch[] = {0.5 + 0.27 * cos(11 * time), 0.5 + 0.27 * sin(11 * time), 0.18 + 0.62 * time};
  for (int k = own->first; k <= own->last; k++) {
    if (k == 0 || k == CELLS) continue;
    for (int j = 1; j < CELLS; j++) {
      for (int i = 1; i < CELLS; i++) {
        int at = i + SIDE * j + PLANE * (k - own->first);
        const double *t = own->temperature + at;
        double laplacian = (t[-1] + t[1] + t[-SIDE] + t[SIDE] + t[-PLANE] + t[PLANE] - 6 * t[0]) * CELLS * CELLS;
        next[at] = t[0] + TIME_STEP * (DIFFUSIVITY * laplacian + heating(torch, i, j, k));
      }
    }
  }
}

int main(int count, char **words) {
  int rank, ranks;
  MPI_Init(&count, &words);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  if (count != 2 || ranks > CELLS) {
    if (rank == 0) fprintf(stderr, "Usage: heat PIPELINE, on at most %d ranks.\n", CELLS);
    MPI_Finalize();
    return 2;
  }

  slab own = {.first = CELLS * rank / ranks, .last = CELLS * (rank + 1) / ranks};
  own.temperature = allocate(&own);
  double *next = allocate(&own);

  adaptor_start(words[1]);
  for (int step = 1; step <= STEPS; step++) {
    exchange_halos(&own, rank, ranks);
    advance(&own, next, step * TIME_STEP);
    double *previous = own.temperature;
    own.temperature = next;
    next = previous;
    adaptor_step(&own, step, step * TIME_STEP);
  }
  adaptor_finish();

  free(own.temperature - PLANE);
  free(next - PLANE);
  return MPI_Finalize();
}

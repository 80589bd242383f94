/* Planets on circular orbits, co-processed on a sub-communicator. If there are several ranks, the first only logs what
 * the others tell it: it never calls catalyze, and takes any message that reaches it through MPI_COMM_WORLD.
 *
 *   mpirun -np 3 orbits orbits.json */
#include <catalyze.h>
#include <math.h>
#include <mpi.h>
#include <stdio.h>

enum { PLANETS = 60, STEPS = 10 };
static const double TIME_STEP = 0.25;

/* An array for each coordinate, in memory that the runtime reads in place. */
typedef struct {
  double x[PLANETS], y[PLANETS], radius[PLANETS];
  int32_t index[PLANETS];
  int count;
} planets;

static void check(int status) {
  if (status != CATALYZE_OK) fprintf(stderr, "%s\n", catalyze_error_message());
}

/* Kepler's third law gives each its angular speed. */
static void advance(planets *own, double time) {
  for (int at = 0; at < own->count; at++) {
    double angle = time * pow(own->radius[at], -1.5);
    own->x[at] = own->radius[at] * cos(angle);
    own->y[at] = own->radius[at] * sin(angle);
  }
}

/* The points move, so the grid is given on every due step. */
static void adaptor(const planets *own, int step, double time) {
  int due;
  catalyze_request(step, time, 0, &due);
  if (!due) return;
  const void *coordinates[] = {own->x, own->y};
  check(catalyze_poly_data(0));
  check(catalyze_grid_array(CATALYZE_POINTS, catalyze_separate(CATALYZE_FLOAT64, coordinates, own->count, 2)));
  check(catalyze_grid_array(CATALYZE_VERTS, catalyze_scalars(CATALYZE_INT32, own->index, own->count)));
  check(catalyze_field(CATALYZE_POINT_DATA, "radius", catalyze_scalars(CATALYZE_FLOAT64, own->radius, own->count)));
  catalyze_coprocess();
}

static void simulate(MPI_Comm workers, const char *pipeline, int has_logger) {
  int rank, ranks;
  void *memory;
  MPI_Comm_rank(workers, &rank);
  MPI_Comm_size(workers, &ranks);
  check(catalyze_allocate(sizeof(planets), &memory));
  if (!memory) MPI_Abort(MPI_COMM_WORLD, 1);
  planets *own = memory;
  for (int planet = rank; planet < PLANETS; planet += ranks, own->count++) {
    own->radius[own->count] = 1 + 0.05 * planet;
    own->index[own->count] = own->count;
  }

  check(catalyze_initialize_on(MPI_Comm_c2f(workers), &(catalyze_options){.output_directory = "results/orbits"}));
  check(catalyze_add_pipeline(pipeline, NULL));
  for (int step = 0; step <= STEPS; step++) {
    advance(own, step * TIME_STEP);
    adaptor(own, step, step * TIME_STEP);
  }
  check(catalyze_finalize());
  if (has_logger) MPI_Send(&own->count, 1, MPI_INT, 0, 0, MPI_COMM_WORLD);
  check(catalyze_free(memory));
}

static void log_reports(int workers) {
  for (int heard = 0, count; heard < workers; heard++) {
    MPI_Status from;
    MPI_Recv(&count, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &from);
    printf("Rank %d moved %d planets.\n", from.MPI_SOURCE, count);
  }
}

int main(int count, char **words) {
  int rank, ranks;
  MPI_Comm workers;
  MPI_Init(&count, &words);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  MPI_Comm_split(MPI_COMM_WORLD, ranks > 1 && rank == 0 ? MPI_UNDEFINED : 0, rank, &workers);
  if (workers == MPI_COMM_NULL) {
    log_reports(ranks - 1);
  } else {
    simulate(workers, words[1], ranks > 1);
    MPI_Comm_free(&workers);
  }
  return MPI_Finalize();
}

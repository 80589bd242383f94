/* A swirling flow that heats up in a ring-shaped pipe: hexahedra that are given once, and an array of structures.
 *
 *   mpirun -np 3 pipe pipe.json */
#include <catalyze.h>
#include <math.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

enum { AROUND = 48, ACROSS = 4, ALONG = 24, STEPS = 20 };
static const double INNER_RADIUS = 1, OUTER_RADIUS = 2, LENGTH = 6, TIME_STEP = 0.05;

typedef struct {
  double position[3];
  double velocity[3];
  float temperature;
} node;

typedef struct {
  node *nodes;
  int64_t (*cells)[8];
  int64_t node_count, cell_count;
} mesh;

static int64_t node_at(int across, int around, int along) {
  return across + (ACROSS + 1) * (around % AROUND + AROUND * along);
}

/* The layers of cells from `first` to before `end`. */
static mesh make_mesh(int first, int end) {
  mesh pipe = {.node_count = node_at(0, 0, end - first + 1)};
  pipe.nodes = calloc((size_t)pipe.node_count, sizeof *pipe.nodes);
  pipe.cells = calloc((size_t)pipe.node_count, sizeof *pipe.cells);
  if (!pipe.nodes || !pipe.cells) MPI_Abort(MPI_COMM_WORLD, 1);
  for (int k = 0; k <= end - first; k++) {
    for (int j = 0; j < AROUND; j++) {
      for (int i = 0; i <= ACROSS; i++) {
        double radius = INNER_RADIUS + (OUTER_RADIUS - INNER_RADIUS) * i / ACROSS, angle = 2 * M_PI * j / AROUND;
        pipe.nodes[node_at(i, j, k)] =
            (node){.position = {radius * cos(angle), radius * sin(angle), LENGTH * (first + k) / ALONG}};
        if (i == ACROSS || k == end - first) continue;
        int64_t *corners = pipe.cells[pipe.cell_count++];
        for (int at = 0; at < 8; at++) corners[at] = node_at(i + ((at + 1) >> 1 & 1), j + (at >> 1 & 1), k + (at >> 2));
      }
    }
  }
  return pipe;
}

static void advance(mesh *pipe, double time) {
  for (node *each = pipe->nodes; each < pipe->nodes + pipe->node_count; each++) {
    each->velocity[0] = -time * each->position[1];
    each->velocity[1] = time * each->position[0];
    each->velocity[2] = 1;
    each->temperature = (float)(time * each->position[2]);
  }
}

static void check(int status) {
  if (status != CATALYZE_OK) fprintf(stderr, "%s\n", catalyze_error_message());
}

static catalyze_array of_nodes(const mesh *pipe, int type, const void *first, int components) {
  return catalyze_strided(catalyze_vectors(type, first, pipe->node_count, components), sizeof(node));
}

static void adaptor(const mesh *pipe, int step, double time) {
  int due;
  catalyze_request(step, time, step == STEPS, &due);
  if (!due) return;
  if (catalyze_needs_grid()) {
    check(catalyze_unstructured_grid(CATALYZE_HEXAHEDRON, 0));
    check(catalyze_grid_array(CATALYZE_POINTS, of_nodes(pipe, CATALYZE_FLOAT64, pipe->nodes->position, 3)));
    check(catalyze_grid_array(CATALYZE_CONNECTIVITY,
                              catalyze_vectors(CATALYZE_INT64, pipe->cells, pipe->cell_count, 8)));
  }
  check(catalyze_field(CATALYZE_POINT_DATA, "velocity", of_nodes(pipe, CATALYZE_FLOAT64, pipe->nodes->velocity, 3)));
  check(catalyze_field(CATALYZE_POINT_DATA, "temperature",
                       of_nodes(pipe, CATALYZE_FLOAT32, &pipe->nodes->temperature, 1)));
  catalyze_coprocess(); /* It prints a failure itself, and the run goes on. */
}

int main(int count, char **words) {
  int rank, ranks;
  MPI_Init(&count, &words);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  mesh pipe = make_mesh(rank * ALONG / ranks, (rank + 1) * ALONG / ranks);

  check(catalyze_initialize(&(catalyze_options){.output_directory = "results/pipe"}));
  for (int at = 1; at < count; at++) check(catalyze_add_pipeline(words[at], NULL));
  for (int step = 0; step <= STEPS; step++) {
    advance(&pipe, step * TIME_STEP);
    adaptor(&pipe, step, step * TIME_STEP);
  }
  check(catalyze_finalize());

  free(pipe.nodes);
  free(pipe.cells);
  return MPI_Finalize();
}

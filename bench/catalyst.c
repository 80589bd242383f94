/* The simulation's side of bench/catalyst.mjs. It plays libcatalyst too, and prints one figure a line. */
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct node node;
node *conduit_node_create(void);
node *conduit_node_fetch(node *, const char *);
void conduit_node_set_char8_str(node *, const char *);
void conduit_node_set_int32_ptr(node *, const int32_t *, int64_t);
void conduit_node_set_external_float64_ptr_detailed(node *, void *, int64_t, int64_t, int64_t, int64_t, int64_t);
void conduit_node_set_external_int64_ptr_detailed(node *, void *, int64_t, int64_t, int64_t, int64_t, int64_t);

enum { EDGE = 200, POINTS = EDGE * EDGE * EDGE, CELLS = 1000000, ROUNDS = 30, IDLE_STEPS = 200000 };

static struct {
  int version;
  int (*initialize)(node *), (*execute)(node *), (*finalize)(node *);
} *catalyst;
static node *root;
static int64_t step;
static double now;

static double seconds(void) {
  struct timespec clock;
  clock_gettime(CLOCK_MONOTONIC, &clock);
  return (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
}

static void check(int status) {
  if (status != 0) exit(1);
}

static void set_text(node *parent, const char *path, const char *text) {
  conduit_node_set_char8_str(conduit_node_fetch(parent, path), text);
}

static void lend(node *parent, const char *path, double *values, int64_t count, int64_t every) {
  conduit_node_set_external_float64_ptr_detailed(conduit_node_fetch(parent, path), values, count, 0, 8 * every, 8, 0);
}

static void add_field(node *mesh, const char *name, double *values, int64_t count) {
  node *field = conduit_node_fetch(conduit_node_fetch(mesh, "fields"), name);
  set_text(field, "association", "vertex");
  set_text(field, "topology", "mesh");
  lend(field, "values", values, count, 1);
}

/* The script needs "u", and not "unread". */
static node *begin(const char *pipeline, const char *static_channel, double *values, int64_t count) {
  node *start = conduit_node_create();
  set_text(start, "catalyst/scripts/main", pipeline);
  set_text(start, "catalyze/static_channels", static_channel);
  check(catalyst->initialize(start));
  root = conduit_node_create();
  conduit_node_set_external_int64_ptr_detailed(conduit_node_fetch(root, "catalyst/state/timestep"), &step, 1, 0, 8, 8, 0);
  lend(root, "catalyst/state/time", &now, 1, 1);
  set_text(root, "catalyst/channels/grid/type", "mesh");
  node *mesh = conduit_node_fetch(root, "catalyst/channels/grid/data");
  set_text(mesh, "topologies/mesh/coordset", "coords");
  add_field(mesh, "u", values, count);
  add_field(mesh, "unread", values, count);
  return mesh;
}

static void make_uniform(node *mesh) {
  set_text(mesh, "topologies/mesh/type", "uniform");
  set_text(mesh, "coordsets/coords/type", "uniform");
  for (char axis[] = "coordsets/coords/dims/i", *last = strchr(axis, 0) - 1; *last <= 'k'; ++*last) {
    conduit_node_set_int32_ptr(conduit_node_fetch(mesh, axis), &(int32_t){EDGE}, 1);
  }
}

static void make_hexahedra(node *mesh, double *xyz, int64_t *ids) {
  set_text(mesh, "topologies/mesh/type", "unstructured");
  set_text(mesh, "topologies/mesh/elements/shape", "hex");
  node *connectivity = conduit_node_fetch(mesh, "topologies/mesh/elements/connectivity");
  conduit_node_set_external_int64_ptr_detailed(connectivity, ids, 8 * CELLS, 0, 8, 8, 0);
  set_text(mesh, "coordsets/coords/type", "explicit");
  lend(mesh, "coordsets/coords/values/x", xyz, CELLS, 3);
  lend(mesh, "coordsets/coords/values/y", xyz + 1, CELLS, 3);
  lend(mesh, "coordsets/coords/values/z", xyz + 2, CELLS, 3);
}

/* Prints the time of one step, in the quickest of some rounds of `steps`. */
static void measure(const char *name, int rounds, int steps) {
  double least = 1e9;
  for (int round = 0; round < rounds; round++) {
    double start = seconds();
    for (int at = 0; at < steps; at++, step++, now += 1e-3) check(catalyst->execute(root));
    double each = (seconds() - start) / steps;
    if (each < least) least = each;
  }
  printf("%s %g\n", name, least);
  check(catalyst->finalize(root));
}

int main(void) {
  void *library = dlopen("build/lib/libcatalyst-catalyze.so", RTLD_NOW);
  double *values = malloc(POINTS * sizeof *values), *target = malloc(POINTS * sizeof *values), least = 1e9;
  int64_t *ids = malloc(8 * CELLS * sizeof *ids);
  check(!library || !values || !target || !ids);
  catalyst = dlsym(library, "catalyst_api_impl");
  for (int at = 0; at < POINTS; at++) values[at] = at;
  for (int at = 0; at < 8 * CELLS; at++) ids[at] = (at / 8 + at % 8) % CELLS;

  make_uniform(begin("rare.json", "", values, POINTS));
  measure("idle", 5, IDLE_STEPS);
  make_uniform(begin("look.mjs", "", values, POINTS));
  measure("uniform", ROUNDS, 1);
  make_hexahedra(begin("look.mjs", "", values, CELLS), values, ids);
  measure("changing", ROUNDS, 1);
  make_hexahedra(begin("look.mjs", "grid", values, CELLS), values, ids);
  measure("lasting", ROUNDS, 1);

  for (int round = 0; round < ROUNDS; round++) {
    double start = seconds();
    memcpy(target, values, POINTS * sizeof *values);
    __asm__ volatile("" : : "r"(target) : "memory");
    double each = seconds() - start;
    if (each < least) least = each;
  }
  printf("copy %g\n", least);
  return 0;
}

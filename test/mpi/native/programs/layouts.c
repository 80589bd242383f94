/* Gives the same vectors, 10 * point + component, in every layout: as copies, and from the library's allocator. */
#include <catalyze.h>
#include <stdio.h>
#include <stdlib.h>

enum { NX = 40, NY = 5, NZ = 3, POINTS = NX * NY * NZ, PADDED = (NX + 2) * (NY + 4) * NZ };

typedef struct {
  double interleaved[POINTS][3], planar[3][POINTS], backwards[POINTS][3], padded[PADDED][3];
  struct {
    int16_t before, vector[3], after;
  } records[POINTS];
  struct __attribute__((packed)) {
    char before;
    float vector[3];
  } unaligned[POINTS];
} arrays;

static void check(int status) {
  if (status != CATALYZE_OK) fprintf(stderr, "%s\n", catalyze_error_message());
}

static void fill(arrays *all, int shift) {
  for (int point = 0; point < POINTS; point++) {
    int inside = point % NX + 1 + (NX + 2) * (point / NX % NY + 2 + (NY + 4) * (point / NX / NY));
    for (int c = 0; c < 3; c++) {
      int value = 10 * point + c + shift;
      all->interleaved[point][c] = all->planar[c][point] = all->backwards[POINTS - 1 - point][c] = value;
      all->padded[inside][c] = value;
      all->records[point].vector[c] = (int16_t)value;
      all->unaligned[point].vector[c] = (float)value;
    }
  }
}

static void field(const char *memory, const char *layout, catalyze_array array) {
  char name[64];
  snprintf(name, sizeof name, "%s %s", memory, layout);
  check(catalyze_field(CATALYZE_POINT_DATA, name, array));
}

static void give(const char *memory, const arrays *all) {
  const void *buffers[] = {all->planar[0], all->planar[1], all->planar[2]};
  int box[] = {NX + 2, NY + 4, NZ}, halo[] = {1, 2, 0};
  catalyze_array planar = catalyze_strided(catalyze_vectors(CATALYZE_FLOAT64, all->planar, POINTS, 3), 8);
  planar.component_stride = sizeof all->planar[0];
  field(memory, "interleaved", catalyze_vectors(CATALYZE_FLOAT64, all->interleaved, POINTS, 3));
  field(memory, "planar", planar);
  field(memory, "separate", catalyze_separate(CATALYZE_FLOAT64, buffers, POINTS, 3));
  field(memory, "backwards",
        catalyze_strided(catalyze_vectors(CATALYZE_FLOAT64, all->backwards[POINTS - 1], POINTS, 3), -24));
  field(memory, "padded", catalyze_interior(catalyze_vectors(CATALYZE_FLOAT64, all->padded, PADDED, 3), box, halo));
  field(memory, "records", catalyze_strided(catalyze_vectors(CATALYZE_INT16, all->records->vector, POINTS, 3), 10));
  field(memory, "\"un\\aligned\" <é>",
        catalyze_strided(catalyze_vectors(CATALYZE_FLOAT32, (const char *)all->unaligned + 1, POINTS, 3), 13));
}

int main(void) {
  int due, extent[] = {0, NX - 1, 0, NY - 1, 0, NZ - 1};
  arrays *own = calloc(1, sizeof *own);
  check(catalyze_initialize(NULL));
  check(catalyze_add_pipeline("pipeline.json", NULL));
  check(catalyze_image(extent, NULL, (double[]){0.1, -1e-300, 3}, NULL, NULL));
  for (int step = 0; step < 2; step++) {
    void *shared;
    check(catalyze_allocate(sizeof(arrays), &shared));
    check(catalyze_request(step, step, 0, &due));
    fill(own, step);
    fill(shared, step);
    give("own", own);
    give("shared", shared);
    /* Only what is read in place shows this. Freeing must wait for the runtime. */
    fill(own, 1000);
    fill(shared, 1000);
    check(catalyze_free(shared));
    check(catalyze_coprocess());
  }
  check(catalyze_finalize());
  free(own);
  return 0;
}

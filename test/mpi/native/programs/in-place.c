/* Hands over a field from the library's allocator, and changes it from step to step. */
#include <catalyze.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 40, POINTS = SIDE * SIDE * SIDE, STEPS = 3 };

static void must(int status) {
  if (status == CATALYZE_OK) return;
  fprintf(stderr, "%s\n", catalyze_error_message());
  exit(1);
}

int main(int count, char **words) {
  void *memory;
  if (count != 2) return 2;
  must(catalyze_initialize(&(catalyze_options){0}));
  must(catalyze_add_pipeline(words[1], NULL));
  must(catalyze_allocate(POINTS * sizeof(double), &memory));
  double *field = memory;
  for (int step = 0, due; step < STEPS; step++) {
    for (int at = 0; at < POINTS; at++) field[at] = step + at;
    must(catalyze_request(step, step, 0, &due));
    int extent[] = {0, SIDE - 1, 0, SIDE - 1, 0, SIDE - 1};
    if (catalyze_needs_grid()) must(catalyze_image(extent, NULL, NULL, NULL, NULL));
    must(catalyze_field(CATALYZE_POINT_DATA, "f", catalyze_scalars(CATALYZE_FLOAT64, field, POINTS)));
    must(catalyze_coprocess());
  }
  must(catalyze_finalize());
  return 0;
}

#include <catalyze.h>
#include <stdio.h>

#include "heat.h"

static void report(int status) {
  if (status != CATALYZE_OK) fprintf(stderr, "%s\n", catalyze_error_message());
}

void adaptor_start(const char *pipeline) {
  catalyze_options options = {.output_directory = "results"};
  report(catalyze_initialize(&options));
  report(catalyze_add_pipeline(pipeline, NULL));
}

void adaptor_step(const slab *own, int step, double time) {
  int due;
  catalyze_request(step, time, 0, &due);
  if (!due) return;

  if (catalyze_needs_grid()) {
    int extent[] = {0, CELLS, 0, CELLS, own->first, own->last};
    int whole[] = {0, CELLS, 0, CELLS, 0, CELLS};
    double spacing[] = {1.0 / CELLS, 1.0 / CELLS, 1.0 / CELLS};
    report(catalyze_image(extent, whole, NULL, spacing, NULL));
  }
  int points = PLANE * (own->last - own->first + 1);
  catalyze_array values = catalyze_scalars(CATALYZE_FLOAT64, own->temperature, points);
  report(catalyze_field(CATALYZE_POINT_DATA, "temperature", values));
  catalyze_coprocess(); /* It prints a failure by itself. */
}

void adaptor_finish(void) { report(catalyze_finalize()); }

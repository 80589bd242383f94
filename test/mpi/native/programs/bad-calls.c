/* Prints each mistake's text, status and message. The run must still end with a good step. */
#include <catalyze.h>
#include <math.h>
#include <stdio.h>

#define SHOW(label, call)                                                           \
  do {                                                                              \
    int status = (call);                                                            \
    printf("%s\t%d\t%s\f", label, status, status ? catalyze_error_message() : "");  \
  } while (0)

static const int EXTENT[] = {0, 1, 0, 1, 0, 0};
static const double VALUES[12] = {0, 0, 0, 1, 0, 0, 0, 1, 0};

static catalyze_array doubles(int tuples) { return catalyze_scalars(CATALYZE_FLOAT64, VALUES, tuples); }

static void begin_step(void) {
  static int step;
  int due;
  catalyze_request(step++, 0, 0, &due);
}

static void triangle(int last, int first_index) {
  int32_t corners[] = {0, 1, last};
  catalyze_unstructured_grid(CATALYZE_TRIANGLE, first_index);
  catalyze_grid_array(CATALYZE_POINTS, catalyze_vectors(CATALYZE_FLOAT64, VALUES, 3, 3));
  catalyze_grid_array(CATALYZE_CONNECTIVITY, catalyze_scalars(CATALYZE_INT32, corners, 3));
}

static void before_the_run(void) {
  int due;
  void *memory;
  SHOW("early request", catalyze_request(0, 0, 0, &due));
  SHOW("early grid", catalyze_table());
  SHOW("early finalize", catalyze_finalize());
  SHOW("communicator", catalyze_initialize_on(0, NULL));
  SHOW("foreign free", catalyze_free(&due));
  SHOW("huge allocation", catalyze_allocate((size_t)-1, &memory));
  catalyze_allocate(0, &memory);
  catalyze_free(memory);
  SHOW("second free", catalyze_free(memory));
}

static void with_pipelines(void) {
  SHOW("second initialize", catalyze_initialize(NULL));
  SHOW("nameless input", catalyze_add_input(NULL));
  SHOW("no pipeline", catalyze_add_pipeline(NULL, NULL));
  SHOW("missing file", catalyze_add_pipeline("nowhere.json", NULL));
  SHOW("missing script", catalyze_add_pipeline("nowhere.mjs", NULL));
  SHOW("misspelt type", catalyze_add_pipeline("{\"nodes\": {\"a\": {\"type\": \"Contur\"}}}", NULL));
  SHOW("bad parameters", catalyze_add_pipeline("pipeline.json", "[1]"));
  catalyze_add_pipeline("pipeline.json", NULL);
  SHOW("late input", catalyze_add_input("solid"));
}

static void with_arguments(void) {
  int due, box[] = {2, 2, 2}, halo[] = {1, 1, 1};
  SHOW("no answer", catalyze_request(0, 0, 0, NULL));
  SHOW("no time", catalyze_request(0, NAN, 0, &due));
  SHOW("unknown input", catalyze_select_input("fluid"));
  SHOW("no extent", catalyze_rectilinear_grid(NULL, NULL));
  SHOW("infinite origin", catalyze_image(EXTENT, NULL, (double[]){INFINITY, 0, 0}, NULL, NULL));
  SHOW("first index", catalyze_poly_data(2));
  SHOW("array first", catalyze_grid_array(CATALYZE_X, doubles(2)));
  SHOW("unknown part", catalyze_grid_array(99, doubles(2)));
  SHOW("negative block", catalyze_begin_block(-1, NULL));
  SHOW("no open block", catalyze_end_block());
  SHOW("nameless field", catalyze_field(CATALYZE_POINT_DATA, NULL, doubles(4)));
  SHOW("null values", catalyze_field(CATALYZE_POINT_DATA, "p", catalyze_scalars(CATALYZE_INT8, NULL, 4)));
  SHOW("unknown type", catalyze_field(CATALYZE_POINT_DATA, "p", catalyze_scalars(0, VALUES, 4)));
  SHOW("negative length", catalyze_field(CATALYZE_POINT_DATA, "p", doubles(-1)));
  SHOW("huge length", catalyze_field(CATALYZE_POINT_DATA, "p", catalyze_scalars(CATALYZE_INT64, VALUES, INT64_MAX)));
  SHOW("wrong box", catalyze_field(CATALYZE_POINT_DATA, "p", catalyze_interior(doubles(9), box, halo)));
}

static void in_steps(void) {
  begin_step();
  SHOW("no grid", catalyze_coprocess());
  begin_step();
  SHOW("no grid again", catalyze_coprocess());
  begin_step(), triangle(3, 0);
  SHOW("index past the end", catalyze_coprocess());
  begin_step();
  SHOW("asks for a refused grid", !catalyze_needs_grid());
  catalyze_curvilinear_grid(EXTENT, NULL);
  SHOW("no points", catalyze_coprocess());
  begin_step(), triangle(2, 0), catalyze_grid_array(CATALYZE_X, doubles(2));
  SHOW("needless part", catalyze_coprocess());
  begin_step(), triangle(2, 0), catalyze_field(CATALYZE_ROW_DATA, "p", doubles(3));
  SHOW("rows of a mesh", catalyze_coprocess());
  begin_step(), catalyze_begin_block(4, NULL), catalyze_field(CATALYZE_POINT_DATA, "p", doubles(3));
  SHOW("fields of no block", catalyze_coprocess());
  begin_step(), catalyze_composite(CATALYZE_OVERLAPPING_AMR), catalyze_begin_amr_block(0, 0), triangle(2, 0);
  SHOW("mesh in AMR", catalyze_coprocess());

  /* A due step that is never run loses its fields, and keeps its grid. */
  begin_step(), triangle(2, 0), catalyze_field(CATALYZE_POINT_DATA, "stale", doubles(1));
  begin_step(), catalyze_field(CATALYZE_POINT_DATA, "p", doubles(3));
  SHOW("good step", catalyze_coprocess());
}

int main(void) {
  before_the_run();
  catalyze_initialize(NULL);
  with_pipelines();
  with_arguments();
  in_steps();
  SHOW("finalize", catalyze_finalize());
  SHOW("second run", catalyze_initialize(NULL) || catalyze_finalize());
  return 0;
}

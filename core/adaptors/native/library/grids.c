/* The calls that describe grids, blocks and fields. The runtime checks whether their parts fit together. */
#include "grids.h"

#include <math.h>
#include <string.h>

#include "arrays.h"
#include "commands.h"
#include "inputs.h"
#include "status.h"

#define COUNT(list) ((int)(sizeof list / sizeof *list))

enum { MAX_DEPTH = 63, MAX_BLOCKS = 1 << 24, MAX_LEVELS = 64 };

/* Each in the order of its constants in catalyze.h. */
static const char *const PARTS[] = {
    "POINTS", "X", "Y", "Z", "CONNECTIVITY", "OFFSETS", "TYPES", "FACES", "FACE_OFFSETS", "CELL_FACE_OFFSETS",
    "VERTS", "VERT_OFFSETS", "LINES", "LINE_OFFSETS", "POLYS", "POLY_OFFSETS", "STRIPS", "STRIP_OFFSETS",
    "POINT_GHOSTS", "CELL_GHOSTS"};
static const char *const COMPOSITES[] = {"multiblock", "multipiece", "overlappingAmr", "nonOverlappingAmr"};
static const char *const ASSOCIATIONS[] = {"pointData", "cellData", "fieldData", "rowData"};

static input *selected(void) { return &inputs.items[inputs.selected]; }

static json *begin_call(const char *name) {
  json_print(&selected()->calls, "{\"call\":\"%s\",", name);
  return &selected()->calls;
}

static int end_call(void) {
  json_close(&selected()->calls, '}');
  return selected()->calls.broken ? out_of_memory() : CATALYZE_OK;
}

static int check_choice(const char *what, int value, int count) {
  if (value >= 0 && value < count) return CATALYZE_OK;
  return fail(CATALYZE_BAD_CALL, "%d is no %s.\n  Give one from 0 to %d.", value, what, count - 1);
}

int check_part(int part) { return check_choice("part of a grid", part, COUNT(PARTS)); }

const char *part_name(int part) { return PARTS[part]; }

/* The key of the open block at each depth. */
static uint64_t open_blocks[MAX_DEPTH + 1] = {ROOT_BLOCK};

grid_shape open_shape(void) {
  return inputs.items ? shape_of(&selected()->shapes, open_blocks[inputs.depth]) : (grid_shape){0};
}

static int check_new_grid(void) {
  CHECK(check_initialized());
  if (selected()->is_new_grid) return CATALYZE_OK;
  return fail(CATALYZE_BAD_CALL, "No grid of input \"%s\" has been begun since the last step.\n  To change a part of a "
                                 "grid, give all of it again, from the call that names its kind.", selected()->name);
}

/* Outside a block, this replaces the input's grid, which the runtime must have finished reading. */
static int begin_grid(const char *kind, grid_shape shape) {
  CHECK(inputs.depth > 0 ? check_new_grid() : check_initialized());
  if (inputs.depth == 0) {
    finish_background();
    store_clear(&selected()->grid);
    forget_shapes(&selected()->shapes);
    if (!inputs.is_due) selected()->calls.size = 0;
    selected()->has_grid = selected()->is_new_grid = 1;
  }
  shape.block = open_blocks[inputs.depth];
  CHECK(note_shape(&selected()->shapes, shape));
  json_string(begin_call("grid"), "kind", kind);
  return CATALYZE_OK;
}

static int begin_structured(const char *kind, const int extent[6], const int whole_extent[6]) {
  if (!extent) return fail(CATALYZE_BAD_CALL, "The extent is NULL.\n  Give the first and last index of each axis.");
  grid_shape shape = {0};
  for (int axis = 0; axis < 3; axis++) shape.points[axis] = (int64_t)extent[2 * axis + 1] - extent[2 * axis] + 1;
  CHECK(begin_grid(kind, shape));
  json_integers(&selected()->calls, "extent", extent, 6);
  json_integers(&selected()->calls, "wholeExtent", whole_extent, 6);
  return CATALYZE_OK;
}

static int check_finite(const char *name, const double *values, int count) {
  for (int at = 0; values && at < count; at++) {
    if (!isfinite(values[at])) return fail(CATALYZE_BAD_CALL, "The image's %s is not finite.", name);
  }
  return CATALYZE_OK;
}

int catalyze_image(const int extent[6], const int whole_extent[6], const double origin[3], const double spacing[3],
                   const double direction[9]) {
  CHECK(check_finite("origin", origin, 3));
  CHECK(check_finite("spacing", spacing, 3));
  CHECK(check_finite("direction", direction, 9));
  CHECK(begin_structured("image", extent, whole_extent));
  json_doubles(&selected()->calls, "origin", origin, 3);
  json_doubles(&selected()->calls, "spacing", spacing, 3);
  json_doubles(&selected()->calls, "direction", direction, 9);
  return end_call();
}

int catalyze_rectilinear_grid(const int extent[6], const int whole_extent[6]) {
  CHECK(begin_structured("rectilinear", extent, whole_extent));
  return end_call();
}

int catalyze_curvilinear_grid(const int extent[6], const int whole_extent[6]) {
  CHECK(begin_structured("curvilinear", extent, whole_extent));
  return end_call();
}

static int begin_mesh(const char *kind, int cell_type, int first_index) {
  CHECK(check_choice("cell type", cell_type, 256));
  CHECK(check_choice("first index", first_index, 2));
  CHECK(begin_grid(kind, (grid_shape){.cell_type = cell_type}));
  json_print(&selected()->calls, "\"cellType\":%d,\"firstIndex\":%d,", cell_type, first_index);
  return end_call();
}

int catalyze_unstructured_grid(int cell_type, int first_index) {
  return begin_mesh("unstructured", cell_type, first_index);
}

int catalyze_poly_data(int first_index) { return begin_mesh("polydata", CATALYZE_MIXED_CELLS, first_index); }

int catalyze_table(void) {
  CHECK(begin_grid("table", (grid_shape){0}));
  return end_call();
}

int catalyze_composite(int kind) {
  CHECK(check_choice("kind of composite grid", kind, COUNT(COMPOSITES)));
  CHECK(begin_grid(COMPOSITES[kind], (grid_shape){0}));
  return end_call();
}

/* Between steps, blocks matter only to a new grid. */
static int is_noting(void) { return inputs.is_due || selected()->is_new_grid; }

static int begin_block(int level, int number, const char *name) {
  CHECK(check_initialized());
  CHECK(check_choice("level", level, MAX_LEVELS));
  CHECK(check_choice("block number", number, MAX_BLOCKS));
  if (inputs.depth == MAX_DEPTH) {
    return fail(CATALYZE_BAD_CALL, "Blocks are nested %d deep.\n  End each with catalyze_end_block.", MAX_DEPTH);
  }
  open_blocks[inputs.depth + 1] = block_key(open_blocks[inputs.depth], level, number);
  inputs.depth++;
  if (!is_noting()) return CATALYZE_OK;
  json_print(begin_call("beginBlock"), "\"level\":%d,\"number\":%d,", level, number);
  json_string(&selected()->calls, "name", name);
  return end_call();
}

int catalyze_begin_block(int number, const char *name) { return begin_block(0, number, name); }

int catalyze_begin_amr_block(int level, int number) { return begin_block(level, number, NULL); }

int catalyze_end_block(void) {
  CHECK(check_initialized());
  if (inputs.depth == 0) return fail(CATALYZE_BAD_CALL, "No block is open.");
  inputs.depth--;
  if (!is_noting()) return CATALYZE_OK;
  begin_call("endBlock");
  return end_call();
}

int catalyze_grid_array(int part, catalyze_array array) {
  placement placed;
  CHECK(check_part(part));
  CHECK(check_array(PARTS[part], &array));
  CHECK(check_new_grid());
  borrowing allowed = !inputs.may_borrow ? BORROW_NONE : part <= CATALYZE_Z ? BORROW_STRIDED : BORROW_CONTIGUOUS;
  /* Fortran has no unsigned bytes. */
  if (part >= CATALYZE_POINT_GHOSTS && array.type == CATALYZE_INT8) array.type = CATALYZE_UINT8;
  CHECK(place_array(&array, allowed, &selected()->grid, &placed));
  json_string(begin_call("gridArray"), "part", PARTS[part]);
  describe_array(&array, &placed, &selected()->calls);
  return end_call();
}

static int check_field(int association, const char *name) {
  CHECK(check_initialized());
  CHECK(check_choice("association", association, COUNT(ASSOCIATIONS)));
  return name && *name ? CATALYZE_OK : fail(CATALYZE_BAD_CALL, "This field has no name.");
}

/* Pipelines name the point and cell fields that they need, and no others. */
static int is_wanted(int association, const char *name) {
  return association <= CATALYZE_CELL_DATA ? catalyze_needs_field(name) : catalyze_needs_input();
}

static json *begin_field(const char *call, int association, const char *name) {
  json *text = begin_call(call);
  json_string(text, "association", ASSOCIATIONS[association]);
  json_string(text, "name", name);
  return text;
}

int catalyze_field(int association, const char *name, catalyze_array array) {
  placement placed;
  CHECK(check_field(association, name));
  CHECK(check_array(name, &array));
  int gives_shape = array.role >= CATALYZE_ACTIVE_HIGHER_ORDER_DEGREES;
  if (!(gives_shape ? catalyze_needs_input() : is_wanted(association, name))) return CATALYZE_OK;
  if (strcmp(name, "vtkGhostType") == 0 && array.type == CATALYZE_INT8) array.type = CATALYZE_UINT8;
  CHECK(place_array(&array, inputs.may_borrow ? BORROW_STRIDED : BORROW_NONE, &selected()->fields, &placed));
  describe_array(&array, &placed, begin_field("field", association, name));
  return end_call();
}

int catalyze_text_field(int association, const char *name, const char *text) {
  CHECK(check_field(association, name));
  if (!text) return fail(CATALYZE_BAD_CALL, "The text for \"%s\" is NULL.", name);
  if (!is_wanted(association, name)) return CATALYZE_OK;
  json_string(begin_field("text", association, name), "text", text);
  return end_call();
}

/* Tells from the shape of a Fortran or NumPy array, and from the grid, which axes run through its components and which
 * through its tuples. The two calls serve those modules alone, and are no part of catalyze.h. Each applies to the grid
 * that the next catalyze_field or catalyze_grid_array would. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "axes.h"
#include "grids.h"
#include "habits.h"
#include "status.h"

/* The points of each of VTK's cell types, or 0 where they vary. */
static const int CELL_SIZES[256] = {[1] = 1, 0,  2,  0,  3,  0, 0,  4, 4,  4,  8,  8, 6, 5, 10, 12,
                                    [21] = 3, 6, 8, 10, 20, 15, 13, 9, 27, 6, 12, 18, 24, 7, 4, 0, 19};

/* One array, and the readings that its shape allows, with the fastest axes first. */
typedef struct {
  const char *name;
  int place; /* Tells apart arrays of one name. */
  const shaped_array *given;
  axes grid; /* Has no axis where the grid does not say how the tuples are laid out. */
  int count;
  reading readings[MAX_RANK + 1];
} question;

static side side_of(const shaped_array *given, reading way) {
  if (way.first == 0) return SIDE_BY_SIDE;
  if (way.end == given->rank) return IN_PLANES;
  if (product(given->extents, 0, way.first) == 1) return SIDE_BY_SIDE;
  return product(given->extents, way.end, given->rank) == 1 ? IN_PLANES : NO_SIDE;
}

typedef struct {
  char text[MAX_RANK * 22 + 4];
} shape_text;

/* As the caller's language prints it. */
static shape_text print_shape(const int64_t *extents, int rank, int is_numpy) {
  shape_text shape = {"("};
  for (int at = 0; at < rank; at++) {
    sprintf(strchr(shape.text, 0), "%s%" PRId64, at > 0 ? ", " : "", extents[is_numpy ? rank - 1 - at : at]);
  }
  strcat(shape.text, ")");
  return shape;
}

static shape_text shape_given(const question *asked) {
  return print_shape(asked->given->extents, asked->given->rank, asked->given->is_numpy);
}

/* Both readings may be meant. Programs rely on the one with components side by side, so it stands until they say. */
static void ask_for_axis(const question *asked) {
  const shaped_array *given = asked->given;
  if (!is_first_time(asked->place, asked->name, ASKED_FOR_AXIS)) return;
  fprintf(stderr,
          "catalyze: Array \"%s\" has the shape %s, which does not say where its components are. They are taken from "
          "its %s axis.\n  Give component_axis=%d if that is right, or component_axis=%d if it is not.\n",
          asked->name, shape_given(asked).text, given->is_numpy ? "last" : "first", given->is_numpy ? -1 : 1,
          given->is_numpy ? 0 : given->rank);
}

static int choose(const question *asked, reading *chosen) {
  const shaped_array *given = asked->given;
  const reading *best[SIDES] = {0};
  int counts[SIDES] = {0};
  fit most = UNLIKE;
  for (int at = 0; at < asked->count; at++) {
    fit own = fit_of(asked->given, asked->readings[at], asked->grid);
    if (own > most) most = own;
  }
  /* q(3 * nx, 3) fits a grid of nx by 3 points best, but q(points, 3) is as likely. */
  fit least = most == SAME && asked->readings[0].end == 0 ? JOINED : most;
  for (const reading *way = asked->readings; way < asked->readings + asked->count; way++) {
    if (fit_of(asked->given, *way, asked->grid) < least) continue;
    side where = side_of(given, *way);
    if (counts[where]++ == 0) best[where] = way;
  }
  side where = best[SIDE_BY_SIDE] ? SIDE_BY_SIDE : best[IN_PLANES] ? IN_PLANES : NO_SIDE;
  if (where == NO_SIDE && counts[NO_SIDE] > 1) {
    return fail(CATALYZE_BAD_CALL, "Array \"%s\" has the shape %s, which does not say where its components are.\n  "
                                   "Give component_axis.", asked->name, shape_given(asked).text);
  }
  if (best[SIDE_BY_SIDE] && best[IN_PLANES]) {
    where = usual_side(asked->place, asked->name);
    if (where == NO_SIDE) {
      ask_for_axis(asked);
      where = SIDE_BY_SIDE;
    }
  } else if (best[where]->components > 1 && axes_of(given, 0, given->rank).rank > 1) {
    note_side(asked->place, asked->name, where);
  }
  *chosen = *best[where];
  return CATALYZE_OK;
}

static int orient(const question *asked, reading way, axes *tuples) {
  fit found = fit_of(asked->given, way, asked->grid);
  int is_numpy = asked->given->is_numpy;
  if (found != SHUFFLED && found != REVERSED) return CATALYZE_OK;
  const char *order = is_numpy ? "[z, y, x]" : "(x, y, z)";
  shape_text grid = print_shape(asked->grid.extents, asked->grid.rank, is_numpy);
  if (found == SHUFFLED) {
    return fail(CATALYZE_BAD_CALL,
                "Array \"%s\" has the shape %s, but the grid's is %s.\n  Put its axes in the order %s.",
                asked->name, shape_given(asked).text, grid.text, order);
  }
  *tuples = reversed(*tuples);
  if (!is_first_time(asked->place, asked->name, TOLD_OF_ORDER)) return CATALYZE_OK;
  fprintf(stderr, "catalyze: Array \"%s\" has the shape %s, but the grid's is %s, so its axes are taken in reverse.\n  "
                  "That cannot be seen on a grid with sides of one length. Give %s, whose axes run %s.\n",
          asked->name, shape_given(asked).text, grid.text, is_numpy ? "array.T" : "its transpose", order);
  return CATALYZE_OK;
}

static int answer(const question *asked, catalyze_array *array) {
  const shaped_array *given = asked->given;
  reading way = {0};
  CHECK(choose(asked, &way));
  if (way.components > INT32_MAX) return describe_flat(given, 0, array);
  axes tuples = tuple_axes(given, way), within = axes_of(given, way.first, way.end);
  if (way.first == way.end) add_axis(&within, way.components, axes_of(given, 0, given->rank).strides[0]);
  CHECK(orient(asked, way, &tuples));
  return describe_axes(given, tuples, within, way.components, array);
}

static void allow(question *asked, int first, int end) {
  asked->readings[asked->count++] = (reading){first, end, product(asked->given->extents, first, end)};
}

/* The components may take several axes, as a tensor's do. `axis` must be among those, unless it is negative. */
static void allow_runs(question *asked, int components, int axis) {
  const shaped_array *given = asked->given;
  axes all = axes_of(given, 0, given->rank);
  reading within = {0, 0, components};
  int holds_tuples = all.rank > 0 && all.extents[0] > components && all.extents[0] % components == 0;
  if (components == 1 || (axis <= 0 && holds_tuples && fit_of(asked->given, within, asked->grid) == SAME)) {
    asked->readings[asked->count++] = within;
  }
  for (int first = 0; components > 1 && first < given->rank; first++) {
    int end = first + 1;
    while (end < given->rank && product(given->extents, first, end) < components) end++;
    if (given->extents[first] == 1 || product(given->extents, first, end) != components) continue;
    if (axis < 0 || (first <= axis && axis < end)) allow(asked, first, end);
  }
}

/* `components` is what the caller gave, or else what is usual for this array. */
static int arrange(question *asked, int components, catalyze_array *array) {
  const shaped_array *given = asked->given;
  int axis = -1;
  if (given->has_axis) {
    int64_t said = given->axis;
    int64_t counted = !given->is_numpy ? said - 1 : said < 0 ? -1 - said : given->rank - 1 - said;
    if (counted < 0 || counted >= given->rank) {
      return fail(CATALYZE_BAD_CALL, "Array \"%s\" has the shape %s, so it has no axis %d.\n  Axes count from %d.",
                  asked->name, shape_given(asked).text, given->axis, !given->is_numpy);
    }
    axis = (int)counted;
    if (!given->has_components) components = given->extents[axis] > INT32_MAX ? 0 : (int)given->extents[axis];
  }
  if (components < 1 || product(given->extents, 0, given->rank) == 0) return describe_flat(given, components, array);
  allow_runs(asked, components, axis);
  if (asked->count > 0) return answer(asked, array);
  if (axis <= 0) return describe_flat(given, components, array);
  return fail(CATALYZE_BAD_CALL, "Array \"%s\" has the shape %s, so its axis %d does not hold %d components.\n  "
                                 "Correct component_axis, or leave out components.",
              asked->name, shape_given(asked).text, given->axis, components);
}

static axes grid_axes(int of_cells) {
  grid_shape shape = open_shape();
  axes grid = {0};
  for (int axis = 0; axis < 3; axis++) {
    if (shape.points[axis] < 1) return (axes){0};
    add_axis(&grid, shape.points[axis] - (of_cells && shape.points[axis] > 1), 0);
  }
  return grid;
}

EXPORTED int catalyze_arrange_field(int association, const char *name, const shaped_array *given,
                                    catalyze_array *array) {
  question asked = {.name = name ? name : "", .place = association, .given = given};
  if (association == CATALYZE_POINT_DATA || association == CATALYZE_CELL_DATA) {
    asked.grid = grid_axes(association == CATALYZE_CELL_DATA);
  }
  return arrange(&asked, given->has_components ? given->components : 1, array);
}

/* Points have up to three coordinates, at either end of the shape. */
static int arrange_points(question *asked, catalyze_array *array) {
  const shaped_array *given = asked->given;
  int last = given->rank - 1;
  int64_t fast = given->extents[0], slow = given->extents[last];
  if (product(given->extents, 0, given->rank) == 0) return describe_flat(given, 3, array);
  int were_planes = usual_side(asked->place, asked->name) == IN_PLANES;
  /* Unless more is known, points(3, 2) is two points in space, and not three in a plane. */
  int may_be_planes = slow <= 3 && (fast > 3 || were_planes || (slow > 1 && (slow >= fast || asked->grid.rank > 0)));
  if (fast <= 3 || !may_be_planes) allow(asked, 0, 1);
  if (may_be_planes) allow(asked, last, last + 1);
  return answer(asked, array);
}

EXPORTED int catalyze_arrange_part(int part, const shaped_array *given, catalyze_array *array) {
  CHECK(check_part(part));
  question asked = {.name = part_name(part), .place = -1, .given = given};
  int is_ghosts = part >= CATALYZE_POINT_GHOSTS;
  if (part == CATALYZE_POINTS || is_ghosts) asked.grid = grid_axes(part == CATALYZE_CELL_GHOSTS);
  if (given->has_components || given->has_axis) return arrange(&asked, given->components, array);
  if (given->rank < 2 || is_ghosts) return arrange(&asked, part == CATALYZE_POINTS ? 3 : 1, array);
  if (part == CATALYZE_POINTS) return arrange_points(&asked, array);
  int cell_size = part == CATALYZE_CONNECTIVITY ? CELL_SIZES[open_shape().cell_type] : 0;
  if (cell_size > 0) return arrange(&asked, cell_size, array);
  if (product(given->extents, 0, given->rank) == 0) return describe_flat(given, 1, array);
  allow(&asked, 0, 1);
  /* polys(n, 3) is three polygons, but more likely meant as n triangles. The same goes for segments of lines. */
  int64_t slow = given->extents[given->rank - 1];
  int is_small = part == CATALYZE_LINES ? slow == 2 : part == CATALYZE_POLYS && (slow == 3 || slow == 4);
  if (is_small && given->rank == 2 && given->extents[0] > 4) allow(&asked, 1, 2);
  return answer(&asked, array);
}

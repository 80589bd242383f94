/* In situ analysis for simulations in C and C++. The library starts one runtime process for each rank, and shares
 * grids with it through memory.
 *
 * A call returns CATALYZE_OK or another status, which catalyze_error_message() explains. None ends the simulation.
 * All ranks make the calls marked "collective", in the same order. Call from one thread at a time. */
#ifndef CATALYZE_H
#define CATALYZE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* Statuses */

enum {
  CATALYZE_OK,
  CATALYZE_BAD_CALL,     /* An argument is wrong, or the call comes at the wrong time. It had no effect. */
  CATALYZE_BAD_PIPELINE, /* The pipeline was not added. */
  CATALYZE_STEP_FAILED,  /* Some output was not written, or the runtime was lost. The next step tries again. */
  CATALYZE_NO_RUNTIME,   /* The runtime did not start, or has ended for good, on any rank. No step is due any more. */
  CATALYZE_NO_MEMORY
};

/* Why the last call of this thread that failed did so. */
const char *catalyze_error_message(void);

/* The run */

/* Zero means the default for each member, and so does NULL for all. */
typedef struct {
  const char *output_directory; /* Where relative file names lead. By default, the folder that is current now. */
  const char *runtime;          /* A folder that catalyze built. By default $CATALYZE_RUNTIME, or the library's own. */
  int overlap;                  /* Lets the work on a step overlap the next one, if catalyze_overlaps() agrees. */
  int serial;                   /* This process works alone, even if it is one of several ranks. */
  int background_writing;       /* Lets XMLWriter queue its files for a thread. The runtime needs the edition fast. */
  int queue_megabytes;          /* The most memory that such files take while they wait. By default 256. */
  double time_limit;            /* The seconds after which a step is given up. By default $CATALYZE_TIME_LIMIT, or none. */
  double max_overhead;          /* Skips optional outputs to keep to this share of the run's time, such as 0.05. */
  int restarts;                 /* How often a lost runtime is started again; -1 for never. By default $CATALYZE_RESTARTS, or 3. */
  int cost_report;              /* At finalize, prints what the in situ work has cost, and saves that as costs.json. */
} catalyze_options;

/* Collective over MPI_COMM_WORLD if MPI is initialized. */
int catalyze_initialize(const catalyze_options *options);
/* Collective over these ranks alone. Give MPI_Comm_c2f(communicator). */
int catalyze_initialize_on(int communicator, const catalyze_options *options);
/* Collective. Call it before MPI_Finalize, and also after CATALYZE_NO_RUNTIME. */
int catalyze_finalize(void);

/* Collective. Lets `catalyze live` watch, pause and change the run, as setting CATALYZE_LIVE does. Call it before any
 * pipeline is added. `file` is where that command leaves its address, or NULL. The first step waits up to `wait` seconds
 * for a page, and pauses if one comes; 0 leaves that to CATALYZE_LIVE_WAIT. The runtime needs the edition live. */
int catalyze_enable_live(const char *file, double wait);
/* Collective. Names an input, before any pipeline is added. Without this call there is one, called "input". */
int catalyze_add_input(const char *name);
/* Collective. `source` is a pipeline file, a script (.mjs) or a pipeline's JSON text. `parameters` is the text of a
 * JSON object, or NULL. */
int catalyze_add_pipeline(const char *source, const char *parameters);

/* Collective. Says whether any output is due; with `force`, all are. `due` is set whatever the status.
 * All ranks give the same step, time and force: an idle step sends no message, so it cannot learn that they differ. */
int catalyze_request(int64_t step, double time, int force, int *due);
/* Collective. Runs what is due. Once it returns, the simulation may change its arrays. */
int catalyze_coprocess(void);

/* Whether catalyze_coprocess returns before its work is done. On several ranks, that takes MPI_THREAD_MULTIPLE.
 * A step's failure is then returned by the next catalyze_coprocess, catalyze_wait or catalyze_finalize. */
int catalyze_overlaps(void);
/* Returns once the outputs of all steps so far are complete. With background_writing it is collective. A write that
 * fails there makes a later step due, for catalyze_coprocess to return the failure; or else this or catalyze_finalize does. */
int catalyze_wait(void);
/* Collective. Saves what the pipelines remember under the output folder, for a run that starts at the next step. Call it
 * after a step, due or not, whenever the simulation saves its own checkpoint. It waits for all outputs so far. */
int catalyze_checkpoint(void);

/* Steering. The runtime needs the feature Steering. A value or a result changes only in a collective call, and then on
 * all ranks. If the work overlaps, what a step has changed arrives with the next request that may be due. */

enum { CATALYZE_NUMBER, CATALYZE_WHOLE_NUMBER, CATALYZE_SWITCH };

/* Collective. Declares `count` numbers that scripts and the Live page may change, within `min` and `max`, which may be
 * -INFINITY and INFINITY. A switch is one number, 0 or 1, whatever its range. `description` may be NULL. */
int catalyze_declare(const char *name, int kind, const double *defaults, int count, double min, double max,
                     const char *description);
/* Gives the numbers of a declared value as they are now. It sends no message, and works after the runtime has ended. */
int catalyze_steered(const char *name, double *values, int count);

typedef struct {
  const double *values; /* Tuple after tuple. They last until the next collective call. */
  int count;            /* Of values. It is 0 until the result's output has run. */
  int components;
  int64_t step; /* When it was measured. */
  double time;
} catalyze_result_array;

/* Gives an array of what a SteeringResult last handed back. `array` may be NULL if it has just one. */
int catalyze_result(const char *name, const char *array, catalyze_result_array *result);

/* Arrays */

enum {
  CATALYZE_INT8 = 1, CATALYZE_UINT8, CATALYZE_INT16, CATALYZE_UINT16, CATALYZE_INT32, CATALYZE_UINT32,
  CATALYZE_INT64, CATALYZE_UINT64, CATALYZE_FLOAT32, CATALYZE_FLOAT64
};

/* What a field is the active one for. The last two give high-order cells their shape, and every step needs them. */
enum {
  CATALYZE_ACTIVE_SCALARS = 1, CATALYZE_ACTIVE_VECTORS, CATALYZE_ACTIVE_NORMALS, CATALYZE_ACTIVE_TCOORDS,
  CATALYZE_ACTIVE_TENSORS, CATALYZE_ACTIVE_GLOBAL_IDS, CATALYZE_ACTIVE_PEDIGREE_IDS,
  CATALYZE_ACTIVE_HIGHER_ORDER_DEGREES, CATALYZE_ACTIVE_RATIONAL_WEIGHTS
};

enum { CATALYZE_MAX_BUFFERS = 9 };

/* Where values lie. Make one with the functions below, and change its members for any other layout. */
typedef struct {
  int type;
  int components;
  int role;                 /* CATALYZE_ACTIVE_..., or 0. */
  int buffers;              /* 1, or one for each component. */
  int64_t shape[3];         /* The tuples along x, y and z, where x varies fastest. A list has {tuples, 1, 1}. */
  int64_t strides[3];       /* The bytes from a tuple to the next along each. */
  int64_t component_stride; /* The bytes from a component to the next, in one buffer. */
  const void *values[CATALYZE_MAX_BUFFERS];
} catalyze_array;

/* One value after another. */
catalyze_array catalyze_scalars(int type, const void *values, int64_t count);
/* Tuples one after another: x y z x y z. */
catalyze_array catalyze_vectors(int type, const void *values, int64_t tuples, int components);
/* A buffer for each component. */
catalyze_array catalyze_separate(int type, const void *const *buffers, int64_t tuples, int components);
/* The same with `bytes` from one tuple to the next, as for a member of an array of structures. */
catalyze_array catalyze_strided(catalyze_array array, int64_t bytes);
/* Of a list that holds a box of `dimensions` tuples, those that are not in the `halo` layers on each side. */
catalyze_array catalyze_interior(catalyze_array array, const int dimensions[3], const int halo[3]);

/* Zeroed memory that the runtime reads in place, where other arrays are copied. It may be allocated before
 * catalyze_initialize, and outlasts catalyze_finalize. */
int catalyze_allocate(size_t bytes, void **memory);
int catalyze_free(void *memory);

/* Inputs and blocks. The calls further down apply to the selected input, or to its open block. */

/* Each catalyze_request selects the first input. */
int catalyze_select_input(const char *name);
/* Whether this step needs the input at all, or one of its point or cell fields. */
int catalyze_needs_input(void);
int catalyze_needs_field(const char *name);
/* Whether the input still lacks a grid. */
int catalyze_needs_grid(void);

/* Opens a block of a composite grid, to give its grid or its fields. A rank opens only those that it holds. Numbers
 * count from 0 over all ranks, and over each level in AMR. `name` may be NULL. */
int catalyze_begin_block(int number, const char *name);
int catalyze_begin_amr_block(int level, int number);
int catalyze_end_block(void);

/* Grids. One of these calls begins a grid, and catalyze_grid_array gives its arrays. An input's grid is kept from step
 * to step. When any of its points, cells or blocks change, give all of it again. */

/* VTK's numbers. Others can be given as numbers. */
enum {
  CATALYZE_MIXED_CELLS = 0, CATALYZE_VERTEX = 1, CATALYZE_POLY_VERTEX = 2, CATALYZE_LINE = 3, CATALYZE_POLY_LINE = 4,
  CATALYZE_TRIANGLE = 5, CATALYZE_TRIANGLE_STRIP = 6, CATALYZE_POLYGON = 7, CATALYZE_PIXEL = 8, CATALYZE_QUAD = 9,
  CATALYZE_TETRA = 10, CATALYZE_VOXEL = 11, CATALYZE_HEXAHEDRON = 12, CATALYZE_WEDGE = 13, CATALYZE_PYRAMID = 14,
  CATALYZE_POLYHEDRON = 42,
  /* These need the feature HighOrderCells. */
  CATALYZE_LAGRANGE_CURVE = 68, CATALYZE_LAGRANGE_TRIANGLE = 69, CATALYZE_LAGRANGE_QUAD = 70,
  CATALYZE_LAGRANGE_TETRA = 71, CATALYZE_LAGRANGE_HEXAHEDRON = 72, CATALYZE_LAGRANGE_WEDGE = 73,
  CATALYZE_BEZIER_CURVE = 75, CATALYZE_BEZIER_TRIANGLE = 76, CATALYZE_BEZIER_QUAD = 77,
  CATALYZE_BEZIER_TETRA = 78, CATALYZE_BEZIER_HEXAHEDRON = 79, CATALYZE_BEZIER_WEDGE = 80
};

enum { CATALYZE_MULTIBLOCK, CATALYZE_MULTIPIECE, CATALYZE_OVERLAPPING_AMR, CATALYZE_NON_OVERLAPPING_AMR };

/* An extent is the first and last point index along x, y and z. `whole_extent`, that of all ranks, may be NULL. So may
 * `origin`, `spacing` and `direction`, which is a matrix, row after row. */
int catalyze_image(const int extent[6], const int whole_extent[6], const double origin[3], const double spacing[3],
                   const double direction[9]);
int catalyze_rectilinear_grid(const int extent[6], const int whole_extent[6]);
int catalyze_curvilinear_grid(const int extent[6], const int whole_extent[6]);
/* `first_index` is 0 or 1: what indices count from. */
int catalyze_unstructured_grid(int cell_type, int first_index);
int catalyze_poly_data(int first_index);
int catalyze_table(void);
int catalyze_composite(int kind);

enum {
  CATALYZE_POINTS,
  /* Rectilinear: the positions of the planes. */
  CATALYZE_X, CATALYZE_Y, CATALYZE_Z,
  /* Unstructured. TYPES is for CATALYZE_MIXED_CELLS, and OFFSETS for types that do not fix their number of points. */
  CATALYZE_CONNECTIVITY, CATALYZE_OFFSETS, CATALYZE_TYPES,
  /* Polyhedra: the points of the faces, where each face starts, and each cell's first face. */
  CATALYZE_FACES, CATALYZE_FACE_OFFSETS, CATALYZE_CELL_FACE_OFFSETS,
  /* Polydata. Without offsets, each tuple is a cell. */
  CATALYZE_VERTS, CATALYZE_VERT_OFFSETS, CATALYZE_LINES, CATALYZE_LINE_OFFSETS,
  CATALYZE_POLYS, CATALYZE_POLY_OFFSETS, CATALYZE_STRIPS, CATALYZE_STRIP_OFFSETS,
  /* A byte for each point or cell, with the bits of vtkGhostType. */
  CATALYZE_POINT_GHOSTS, CATALYZE_CELL_GHOSTS
};

int catalyze_grid_array(int part, catalyze_array array);

/* Fields. Give them on each due step. One that the step does not need is passed over. */

enum { CATALYZE_POINT_DATA, CATALYZE_CELL_DATA, CATALYZE_FIELD_DATA, CATALYZE_ROW_DATA };

/* The array is copied before this returns, unless it is from catalyze_allocate and the work does not overlap. */
int catalyze_field(int association, const char *name, catalyze_array array);
/* Adds one text to a field of texts. */
int catalyze_text_field(int association, const char *name, const char *text);

/* The calls of ParaView Catalyst. They print what goes wrong, and leave their status for catalyze_status(). */

void coprocessorinitialize(void);
void coprocessoraddpipeline(const char *source, const int *length);
void coprocessoraddpythonscript(const char *source, const int *length);
void requestdatadescription(const int *step, const double *time, int *due);
void needtocreategrid(int *need);
void coprocess(void);
void coprocessorfinalize(void);
int catalyze_status(void);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif

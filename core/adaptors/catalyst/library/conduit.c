#include "conduit.h"

#include <dlfcn.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "status.h"

struct conduit_functions conduit;

#define ENTRY(name) {#name, &conduit.name}
static const struct {
  const char *name;
  void *slot;
} ENTRIES[] = {ENTRY(node_has_child), ENTRY(node_child_by_name), ENTRY(node_number_of_children), ENTRY(node_child),
               ENTRY(node_name), ENTRY(node_dtype), ENTRY(node_element_ptr), ENTRY(datatype_id),
               ENTRY(datatype_number_of_elements), ENTRY(datatype_stride), ENTRY(datatype_endianness_matches_machine),
               ENTRY(node_fetch), ENTRY(node_append), ENTRY(node_set_char8_str), ENTRY(node_set_int32_ptr),
               ENTRY(node_set_float64_ptr)};

/* libcatalyst's names for Conduit's functions, and Conduit's own. */
static const char CATALYST_PREFIX[] = "catalyst_conduit_", OWN_PREFIX[] = "conduit_";

static void *look_up(void *library, const char *prefix, const char *name) {
  char symbol[128];
  snprintf(symbol, sizeof symbol, "%s%s", prefix, name);
  return dlsym(library, symbol);
}

typedef struct {
  int skipped;
  char *path;
} library_search;

static int take_path(struct dl_phdr_info *library, size_t size, void *context) {
  library_search *search = context;
  (void)size;
  if (search->skipped-- > 0) return 0;
  search->path = strdup(library->dlpi_name);
  return 1;
}

/* Python loads libraries privately, where a look-up in the whole process misses them. So each is asked in turn,
 * outside dl_iterate_phdr, whose lock must not be held while opening one. */
static void *library_with(const char *prefix) {
  for (int at = 0;; at++) {
    library_search search = {at, NULL};
    dl_iterate_phdr(take_path, &search);
    if (!search.path) return NULL;
    void *library = dlopen(*search.path ? search.path : NULL, RTLD_LAZY | RTLD_NOLOAD);
    free(search.path);
    if (library && look_up(library, prefix, "node_dtype")) return library;
    if (library) dlclose(library);
  }
}

static int take_functions(void *library, const char *prefix) {
  int (*index_size)(void);
  void *found = look_up(library, prefix, "datatype_sizeof_index_t");
  memcpy(&index_size, &found, sizeof found);
  if (found && index_size() != sizeof(int64_t)) {
    return fail(CATALYZE_BAD_CALL, "This Conduit has indices of 32 bits.\n  Build it without CONDUIT_INDEX_32.");
  }
  for (size_t at = 0; at < sizeof ENTRIES / sizeof *ENTRIES; at++) {
    found = look_up(library, prefix, ENTRIES[at].name);
    if (!found) {
      return fail(CATALYZE_BAD_CALL, "This Conduit lacks %s%s.\n  Use Catalyst 2.0 or later, as a shared library.",
                  prefix, ENTRIES[at].name);
    }
    memcpy(ENTRIES[at].slot, &found, sizeof found);
  }
  return CATALYZE_OK;
}

/* A libcatalyst on an external Conduit has its own names too, and passes their calls on. So only what it links tells
 * the two kinds apart. A Conduit that the simulation links for another purpose does not count. */
static int links_conduit(void *catalyst_function) {
  Dl_info home;
  void *catalyst = dladdr(catalyst_function, &home) ? dlopen(home.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : NULL;
  if (!catalyst) return 0;
  int is_linked = look_up(catalyst, OWN_PREFIX, "node_dtype") != NULL;
  dlclose(catalyst);
  return is_linked;
}

/* libcatalyst's names come first, since they take its nodes, whatever else is loaded. */
int find_conduit(int *is_external) {
  void *library = library_with(CATALYST_PREFIX);
  if (library) {
    *is_external = links_conduit(look_up(library, CATALYST_PREFIX, "node_dtype"));
    return take_functions(library, CATALYST_PREFIX);
  }
  library = library_with(OWN_PREFIX);
  *is_external = library != NULL;
  if (library) return take_functions(library, OWN_PREFIX);
  return fail(CATALYZE_BAD_CALL, "Conduit's functions are not found in this process.\n  Link the simulation to a "
                                 "shared libcatalyst, or link it with -rdynamic.");
}

int type_of(const conduit_node *node) { return (int)conduit.datatype_id(conduit.node_dtype(node)); }

conduit_node *child_of(const conduit_node *node, const char *name) {
  return node && conduit.node_has_child(node, name) ? conduit.node_child_by_name(node, name) : NULL;
}

#define READ(id, Type)                                  \
  case id: {                                            \
    Type number;                                        \
    memcpy(&number, bytes, sizeof number);              \
    *value = (double)number;                            \
    return 1;                                           \
  }

int read_number(const conduit_node *node, double *value) {
  const conduit_datatype *layout = conduit.node_dtype(node);
  int64_t type = conduit.datatype_id(layout);
  if (type < CONDUIT_INT8 || type > CONDUIT_FLOAT64 || conduit.datatype_number_of_elements(layout) != 1) return 0;
  const void *bytes = conduit.node_element_ptr(node, 0);
  if (!bytes || !conduit.datatype_endianness_matches_machine(layout)) return 0;
  switch (type) {
    READ(CONDUIT_INT8, int8_t)
    READ(CONDUIT_INT16, int16_t)
    READ(CONDUIT_INT32, int32_t)
    READ(CONDUIT_INT64, int64_t)
    READ(CONDUIT_UINT8, uint8_t)
    READ(CONDUIT_UINT16, uint16_t)
    READ(CONDUIT_UINT32, uint32_t)
    READ(CONDUIT_UINT64, uint64_t)
    READ(CONDUIT_FLOAT32, float)
    READ(CONDUIT_FLOAT64, double)
  }
  return 0;
}

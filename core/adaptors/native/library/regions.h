/* Shared memory is one sparse file that has no name, so nothing outlives the two processes that hold it. */
#ifndef CATALYZE_REGIONS_H
#define CATALYZE_REGIONS_H

#include <stddef.h>
#include <stdint.h>

/* A mapped part of the file. Once it is released, another may get its place. */
typedef struct {
  char *start;
  size_t size;
  int64_t offset;
  size_t holders;
} region;

int shared_file(int *descriptor);
/* The region from catalyze_allocate that holds all these bytes, or NULL. */
region *allocated_region(const void *start, size_t size);

typedef struct {
  region **items;
  size_t count;
} region_list;

/* The memory of a grid or of a step's fields: chunks that take copies, and the regions that are read in place. */
typedef struct {
  region_list chunks;
  region_list borrowed;
  size_t chunk; /* The one being filled. */
  size_t used;  /* Its bytes that are taken. */
} store;

int store_take(store *memory, size_t size, region **chunk, char **room);
int store_borrow(store *memory, region *place);
/* Keeps the chunks that were used, since touching fresh pages costs more than the copy into them. */
void store_clear(store *memory);
void store_free(store *memory);

#endif

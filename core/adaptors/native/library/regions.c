#include "regions.h"

#include <errno.h>
#include <linux/memfd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "status.h"

/* The most that Node 20 maps as one buffer. */
static const size_t LARGEST_REGION = (size_t)1 << 32;
static const size_t SMALLEST_CHUNK = (size_t)4 << 20;
static const size_t CACHE_LINE = 64;

static int file = -1;
static int64_t file_size;
static pid_t owner;
/* Sorted by address. */
static region_list allocations;

typedef struct gap {
  int64_t start, end;
  struct gap *next;
} gap;

/* The parts of the file that are free, in rising order. No two touch. They are used again, since a file's size counts
 * against ulimit -f however little of it is in use. */
static gap *gaps;

/* The lowest gap that has room, or the last one if it reaches the file's end. It is NULL if there is neither. */
static gap **gap_for(size_t size) {
  gap **link = &gaps;
  while (*link && (*link)->end - (*link)->start < (int64_t)size && (*link)->end < file_size) link = &(*link)->next;
  return link;
}

static void shrink_gap(gap **link, size_t size) {
  gap *used = *link;
  if (!used || (used->start += (int64_t)size) < used->end) return;
  *link = used->next;
  free(used);
}

/* With no memory for the note, the place stays unused. */
static void add_gap(int64_t start, int64_t end) {
  gap **link = &gaps;
  while (*link && (*link)->end < start) link = &(*link)->next;
  for (gap *touching; (touching = *link) && touching->start <= end; free(touching)) {
    if (touching->start < start) start = touching->start;
    if (touching->end > end) end = touching->end;
    *link = touching->next;
  }
  gap *fresh = malloc(sizeof *fresh);
  if (!fresh) return;
  *fresh = (gap){start, end, *link};
  *link = fresh;
}

static size_t round_up(size_t size, size_t unit) { return (size + unit - 1) / unit * unit; }

static int insert(region_list *list, size_t at, region *place) {
  region **longer = realloc(list->items, (list->count + 1) * sizeof *longer);
  if (!longer) return out_of_memory();
  memmove(longer + at + 1, longer + at, (list->count++ - at) * sizeof *longer);
  longer[at] = place;
  list->items = longer;
  return CATALYZE_OK;
}

int shared_file(int *descriptor) {
  if (file < 0) {
    file = (int)syscall(SYS_memfd_create, "catalyze", MFD_CLOEXEC);
    owner = getpid();
  }
  if (file < 0 || fchmod(file, S_IRUSR | S_IWUSR) != 0) {
    return fail(CATALYZE_NO_MEMORY, "Shared memory cannot be made: %s.", strerror(errno));
  }
  *descriptor = file;
  return CATALYZE_OK;
}

/* Growing a file past the limit would end the simulation with a signal. */
static int check_growth(size_t size, int64_t offset) {
  struct rlimit limit;
  if (size > LARGEST_REGION) {
    return fail(CATALYZE_NO_MEMORY, "An array of %zu bytes is larger than 4 GiB.\n  Split it into blocks.", size);
  }
  if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && (rlim_t)offset + size > limit.rlim_cur) {
    return fail(CATALYZE_NO_MEMORY, "Shared memory would pass the limit on a file's size.\n  Raise ulimit -f.");
  }
  return CATALYZE_OK;
}

static int create(size_t size, region **created) {
  int descriptor = -1;
  if (size <= LARGEST_REGION) size = round_up(size > 0 ? size : 1, (size_t)sysconf(_SC_PAGESIZE));
  gap **link = gap_for(size);
  int64_t offset = *link ? (*link)->start : file_size;
  CHECK(check_growth(size, offset));
  int64_t end = offset + (int64_t)size;
  CHECK(shared_file(&descriptor));
  region *place = malloc(sizeof *place);
  void *start = MAP_FAILED;
  if (place && (end <= file_size || ftruncate(descriptor, end) == 0)) {
    start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, offset);
  }
  if (start == MAP_FAILED) {
    fail(CATALYZE_NO_MEMORY, "%zu bytes of shared memory cannot be had: %s.", size, strerror(errno));
    free(place);
    return CATALYZE_NO_MEMORY;
  }
  *place = (region){.start = start, .size = size, .offset = offset, .holders = 1};
  shrink_gap(link, size);
  if (end > file_size) file_size = end;
  *created = place;
  return CATALYZE_OK;
}

static void release(region *place) {
  if (--place->holders > 0) return;
  /* A fork of the simulation shares these pages, and must not take them from it. */
  if (getpid() == owner && madvise(place->start, place->size, MADV_REMOVE) == 0) {
    add_gap(place->offset, place->offset + (int64_t)place->size);
  }
  munmap(place->start, place->size);
  free(place);
}

/* Releases the region if the list cannot take it. */
static int hand_to(region_list *list, size_t at, region *place) {
  int status = insert(list, at, place);
  if (status != CATALYZE_OK) release(place);
  return status;
}

/* How many allocations start at or before an address. */
static size_t count_up_to(const void *address) {
  size_t low = 0, high = allocations.count;
  while (low < high) {
    size_t middle = (low + high) / 2;
    if ((uintptr_t)allocations.items[middle]->start <= (uintptr_t)address) low = middle + 1;
    else high = middle;
  }
  return low;
}

region *allocated_region(const void *start, size_t size) {
  size_t before = count_up_to(start);
  region *place = before > 0 ? allocations.items[before - 1] : NULL;
  return place && (uintptr_t)start - (uintptr_t)place->start + size <= place->size ? place : NULL;
}

int catalyze_allocate(size_t bytes, void **memory) {
  region *place;
  if (!memory) return fail(CATALYZE_BAD_CALL, "catalyze_allocate has no place for its result.");
  *memory = NULL;
  CHECK(create(bytes, &place));
  CHECK(hand_to(&allocations, count_up_to(place->start), place));
  *memory = place->start;
  return CATALYZE_OK;
}

int catalyze_free(void *memory) {
  if (!memory) return CATALYZE_OK;
  region *place = allocated_region(memory, 0);
  if (!place || place->start != memory) {
    return fail(CATALYZE_BAD_CALL, "This memory is not from catalyze_allocate, or is already free.");
  }
  size_t after = count_up_to(memory);
  memmove(allocations.items + after - 1, allocations.items + after, (allocations.count-- - after) * sizeof place);
  release(place);
  return CATALYZE_OK;
}

int store_take(store *memory, size_t size, region **chunk, char **room) {
  region_list *chunks = &memory->chunks;
  size_t at = memory->chunk, used = memory->used;
  if (used > 0 && used + size > chunks->items[at]->size) at++, used = 0;
  if (at == chunks->count || size > chunks->items[at]->size) {
    region *fresh;
    /* Room to grow, whose pages cost nothing until they are touched. */
    size_t ample = size < LARGEST_REGION / 2 ? size + size / 4 : size;
    CHECK(create(ample > SMALLEST_CHUNK ? ample : SMALLEST_CHUNK, &fresh));
    CHECK(hand_to(chunks, at, fresh));
  }
  *chunk = chunks->items[at];
  *room = (*chunk)->start + used;
  memory->chunk = at;
  memory->used = round_up(used + size, CACHE_LINE);
  return CATALYZE_OK;
}

int store_borrow(store *memory, region *place) {
  place->holders++;
  return hand_to(&memory->borrowed, memory->borrowed.count, place);
}

static void shorten(region_list *list, size_t count) {
  while (list->count > count) release(list->items[--list->count]);
}

void store_clear(store *memory) {
  if (memory->chunk > 0 || memory->used > 0) shorten(&memory->chunks, memory->chunk + 1);
  shorten(&memory->borrowed, 0);
  memory->chunk = memory->used = 0;
}

void store_free(store *memory) {
  shorten(&memory->chunks, 0);
  shorten(&memory->borrowed, 0);
  free(memory->chunks.items);
  free(memory->borrowed.items);
  *memory = (store){0};
}

/* The things that the runtime's process cannot do in JavaScript. runtime/mapping.ts describes them. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "node-api.h"

static napi_value throw_error(napi_env env, int error) {
  napi_throw_error(env, NULL, strerror(error));
  return NULL;
}

static int read_integers(napi_env env, napi_callback_info call, size_t count, int64_t *values) {
  napi_value arguments[3];
  int failed = napi_get_cb_info(env, call, &(size_t){count}, arguments, NULL, NULL);
  for (size_t at = 0; !failed && at < count; at++) failed = napi_get_value_int64(env, arguments[at], &values[at]);
  return !failed;
}

static napi_value map(napi_env env, napi_callback_info call) {
  enum { DESCRIPTOR, OFFSET, SIZE };
  int64_t given[3];
  napi_value buffer = NULL;
  if (!read_integers(env, call, 3, given)) return throw_error(env, EINVAL);
  size_t size = (size_t)given[SIZE];
  void *start = mmap(NULL, size, PROT_READ, MAP_SHARED, (int)given[DESCRIPTOR], given[OFFSET]);
  if (start == MAP_FAILED) return throw_error(env, errno);
  if (napi_create_external_arraybuffer(env, start, size, NULL, NULL, &buffer) == 0) return buffer;
  munmap(start, size);
  return throw_error(env, ENOMEM);
}

static napi_value unmap(napi_env env, napi_callback_info call) {
  napi_value buffer;
  void *start;
  size_t size;
  if (napi_get_cb_info(env, call, &(size_t){1}, &buffer, NULL, NULL) ||
      napi_get_arraybuffer_info(env, buffer, &start, &size) || napi_detach_arraybuffer(env, buffer)) {
    return throw_error(env, EINVAL);
  }
  munmap(start, size);
  return NULL;
}

/* Puts a part of a file, or with the descriptor -1 fresh memory, in the place of the bytes that the fourth argument
 * views. The file's pages are private as well as read-only, since the engine makes them writable as its memory grows. */
static napi_value map_over(napi_env env, napi_callback_info call) {
  enum { DESCRIPTOR, OFFSET, SIZE, BYTES };
  int64_t given[3];
  napi_value arguments[4];
  void *start;
  size_t room;
  if (!read_integers(env, call, 3, given) || napi_get_cb_info(env, call, &(size_t){4}, arguments, NULL, NULL) ||
      napi_get_typedarray_info(env, arguments[BYTES], NULL, &room, &start, NULL, NULL) || (size_t)given[SIZE] > room) {
    return throw_error(env, EINVAL);
  }
  int is_fresh = given[DESCRIPTOR] < 0;
  int flags = MAP_PRIVATE | MAP_FIXED | MAP_NORESERVE | (is_fresh ? MAP_ANONYMOUS : 0);
  int access = PROT_READ | (is_fresh ? PROT_WRITE : 0);
  void *mapped = mmap(start, (size_t)given[SIZE], access, flags, (int)given[DESCRIPTOR], given[OFFSET]);
  return mapped == MAP_FAILED ? throw_error(env, errno) : NULL;
}

/* The library has set the pipe to kill its owner once it closes. */
static napi_value end_with(napi_env env, napi_callback_info call) {
  int64_t descriptor;
  if (!read_integers(env, call, 1, &descriptor)) return throw_error(env, EINVAL);
  fcntl((int)descriptor, F_SETOWN, getpid());
  fcntl((int)descriptor, F_SETFD, FD_CLOEXEC);
  return NULL;
}

static void offer(napi_env env, napi_value exports, const char *name, napi_callback callback) {
  napi_value function;
  if (napi_create_function(env, name, strlen(name), callback, NULL, &function) == 0) {
    napi_set_named_property(env, exports, name, function);
  }
}

napi_value napi_register_module_v1(napi_env env, napi_value exports) {
  offer(env, exports, "map", map);
  offer(env, exports, "unmap", unmap);
  offer(env, exports, "mapOver", map_over);
  offer(env, exports, "endWith", end_with);
  return exports;
}

#include "child.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "launcher.h"
#include "regions.h"
#include "status.h"
#include "watch.h"

enum { CHANNEL_DESCRIPTOR = 3, MEMORY_DESCRIPTOR, LIFELINE_DESCRIPTOR, FIRST_CLOSED };
enum { PASSED_ON = FIRST_CLOSED - CHANNEL_DESCRIPTOR };

static pid_t child;
static int channel = -1;
/* The end of a pipe that nobody writes to. Once it closes, the kernel kills the runtime, even one that is stopped. */
static int lifeline = -1;

/* A runtime works in one thread, or in threads of its own making. Node's pools would only take memory and addresses. */
static const char *const THRIFTY[] = {"UV_THREADPOOL_SIZE=1", "MALLOC_ARENA_MAX=1"};
enum { THRIFTY_COUNT = sizeof THRIFTY / sizeof *THRIFTY };

static char **child_environment(void) {
  size_t count = 0, kept = 0;
  while (environ && environ[count]) count++;
  char **variables = calloc(count + THRIFTY_COUNT + 1, sizeof *variables);
  for (size_t at = 0; variables && at < count; at++) {
    if (!is_withheld(environ[at])) variables[kept++] = environ[at];
  }
  for (size_t at = 0; variables && at < THRIFTY_COUNT; at++) {
    char name[32] = {0};
    memcpy(name, THRIFTY[at], strcspn(THRIFTY[at], "="));
    if (!getenv(name)) variables[kept++] = (char *)THRIFTY[at];
  }
  return variables;
}

/* MPI leaves sockets and devices open across exec. */
static void close_the_rest(posix_spawn_file_actions_t *actions) {
  DIR *open_files = opendir("/proc/self/fd");
  if (!open_files) return;
  for (struct dirent *entry; (entry = readdir(open_files));) {
    int descriptor = atoi(entry->d_name);
    if (descriptor >= FIRST_CLOSED) posix_spawn_file_actions_addclose(actions, descriptor);
  }
  closedir(open_files);
}

/* Unlike fork, posix_spawn copies no page table, and so leaves alone the memory that MPI has registered.
 * The descriptors must lie above those that they become. Returns an errno. */
static int spawn(char *const words[], const int descriptors[PASSED_ON]) {
  posix_spawn_file_actions_t actions;
  char **variables = child_environment();
  if (!variables) return ENOMEM;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  for (int at = 0; at < PASSED_ON; at++) posix_spawn_file_actions_adddup2(&actions, descriptors[at], CHANNEL_DESCRIPTOR + at);
  close_the_rest(&actions);
  int error = posix_spawnp(&child, words[0], &actions, NULL, words, variables);
  if (error) child = 0;
  posix_spawn_file_actions_destroy(&actions);
  free(variables);
  return error;
}

/* The runtime makes itself the owner as it starts, in case its program is a script that does not exec. */
static void arm_lifeline(int end) {
  fcntl(end, F_SETOWN, child);
  fcntl(end, F_SETSIG, SIGKILL);
  fcntl(end, F_SETFL, O_ASYNC);
}

static int connect_child(char *const words[], int memory) {
  int sockets[2], pipes[2], copies[PASSED_ON];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0) return errno;
  channel = sockets[0];
  int error = pipe2(pipes, O_CLOEXEC) == 0 ? 0 : errno;
  if (error) pipes[0] = pipes[1] = -1;
  lifeline = pipes[1];
  const int originals[PASSED_ON] = {sockets[1], memory, pipes[0]};
  for (int at = 0; at < PASSED_ON; at++) {
    copies[at] = fcntl(originals[at], F_DUPFD_CLOEXEC, FIRST_CLOSED);
    if (copies[at] < 0 && !error) error = errno;
  }
  if (!error) error = spawn(words, copies);
  if (!error) arm_lifeline(pipes[0]);
  for (int at = 0; at < PASSED_ON; at++) {
    if (copies[at] >= 0) close(copies[at]);
    if (originals[at] >= 0 && originals[at] != memory) close(originals[at]);
  }
  return error;
}

/* Found as the library is loaded, since its path may be relative to a folder that the simulation then leaves. */
static char library_folder[PATH_MAX];

__attribute__((constructor)) static void find_library(void) {
  Dl_info library;
  if (dladdr(&channel, &library) && realpath(library.dli_fname, library_folder)) *strrchr(library_folder, '/') = 0;
}

static const char *setting(const char *variable, const char *usual) {
  const char *value = getenv(variable);
  return value && *value ? value : usual;
}

/* That of a standalone build, or else the one that CMake found, or else any on the PATH. */
static const char *usual_node(void) {
  static char own[PATH_MAX + 32];
  snprintf(own, sizeof own, "%s/catalyze/bin/catalyze-node", library_folder);
  if (access(own, X_OK) == 0) return own;
  return access(CATALYZE_NODE_PROGRAM, X_OK) == 0 ? CATALYZE_NODE_PROGRAM : "node";
}

int start_child(const char *runtime) {
  int memory;
  char entry[PATH_MAX + 32];
  if (shared_file(&memory) != CATALYZE_OK) return CATALYZE_NO_RUNTIME;
  snprintf(entry, sizeof entry, "%s/catalyze/serve.mjs", library_folder);
  const char *node = setting("CATALYZE_NODE", usual_node());
  /* A flag here would override the user's own in NODE_OPTIONS. */
  const char *pool = strstr(setting("NODE_OPTIONS", ""), "pool-size") ? "--" : "--v8-pool-size=1";
  const char *words[] = {node, pool, entry, runtime, NULL};
  int error = connect_child((char *const *)words, memory);
  if (!error) return CATALYZE_OK;
  return fail(CATALYZE_NO_RUNTIME, "\"%s\" cannot be started: %s.\n  Set CATALYZE_NODE to the path of Node.",
              node, strerror(error));
}

/* Returns how it ended. If the simulation reaps children itself, the id may be another's by now, and is left alone.
 * A process that hangs in a file system cannot end, so this gives up after two seconds. */
static int reap(void) {
  int ending = 0;
  if (child > 0 && waitpid(child, &ending, WNOHANG) == 0) {
    kill(child, SIGKILL);
    for (int turn = 0; turn < 2000 && waitpid(child, &ending, WNOHANG) == 0; turn++) {
      nanosleep(&(struct timespec){0, 1000000}, NULL);
    }
  }
  child = 0;
  return ending;
}

static int lost(void) {
  int ending = reap();
  if (WIFSIGNALED(ending)) {
    return fail(CATALYZE_NO_RUNTIME, "The runtime was ended by signal %d (%s), %s.", WTERMSIG(ending),
                strsignal(WTERMSIG(ending)), activity());
  }
  return fail(CATALYZE_NO_RUNTIME, "The runtime ended with status %d, %s.\n  Standard error may say why.",
              WEXITSTATUS(ending), activity());
}

static int send_bytes(const char *bytes, size_t size) {
  for (size_t done = 0; done < size;) {
    ssize_t count = send(channel, bytes + done, size - done, MSG_NOSIGNAL | MSG_DONTWAIT);
    if (count >= 0) done += (size_t)count;
    else if (errno == EAGAIN) CHECK(await_runtime(channel, POLLOUT));
    else if (errno != EINTR) return lost();
  }
  return CATALYZE_OK;
}

static int receive_bytes(char *bytes, size_t size) {
  for (size_t done = 0; done < size;) {
    ssize_t count = recv(channel, bytes + done, size - done, MSG_DONTWAIT);
    if (count > 0) done += (size_t)count;
    else if (count < 0 && errno == EAGAIN) CHECK(await_runtime(channel, POLLIN));
    else if (count == 0 || errno != EINTR) return lost();
  }
  return CATALYZE_OK;
}

int send_frame(frame_kind kind, int number, const void *bytes, size_t size) {
  frame header = {kind, number, size, NULL};
  CHECK(send_bytes((const char *)&header, offsetof(frame, bytes)));
  return send_bytes(bytes, size);
}

int receive_frame(frame *received) {
  *received = (frame){0};
  /* A runtime that never stops sending must meet the limit too. */
  CHECK(await_runtime(channel, POLLIN));
  CHECK(receive_bytes((char *)received, offsetof(frame, bytes)));
  received->bytes = malloc(received->size + 1);
  if (!received->bytes) return fail(CATALYZE_NO_RUNTIME, "There is no memory left for the runtime's message.");
  received->bytes[received->size] = 0;
  return receive_bytes(received->bytes, received->size);
}

void end_child(int finalized) {
  if (finalized) await_runtime(channel, POLLIN);
  reap();
  if (channel >= 0) close(channel);
  if (lifeline >= 0) close(lifeline);
  channel = lifeline = -1;
}

int add_frame(frame_list *list, frame item) {
  frame *longer = realloc(list->items, ((size_t)list->count + 1) * sizeof *longer);
  if (!longer) {
    free(item.bytes);
    return out_of_memory();
  }
  longer[list->count++] = item;
  list->items = longer;
  return CATALYZE_OK;
}

void clear_frames(frame_list *list) {
  for (int at = 0; at < list->count; at++) free(list->items[at].bytes);
  free(list->items);
  *list = (frame_list){0};
}

#include "child.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "launcher.h"
#include "regions.h"
#include "status.h"

enum { CHANNEL_DESCRIPTOR = 3, MEMORY_DESCRIPTOR, FIRST_CLOSED };

static pid_t child;
static int channel = -1;

static char **child_environment(void) {
  size_t count = 0, kept = 0;
  while (environ && environ[count]) count++;
  char **variables = calloc(count + 1, sizeof *variables);
  for (size_t at = 0; variables && at < count; at++) {
    if (!is_withheld(environ[at])) variables[kept++] = environ[at];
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
 * Both descriptors must lie above those that they become. Returns an errno. */
static int spawn(char *const words[], int socket, int memory) {
  posix_spawn_file_actions_t actions;
  char **variables = child_environment();
  if (!variables) return ENOMEM;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, socket, CHANNEL_DESCRIPTOR);
  posix_spawn_file_actions_adddup2(&actions, memory, MEMORY_DESCRIPTOR);
  close_the_rest(&actions);
  int error = posix_spawnp(&child, words[0], &actions, NULL, words, variables);
  if (error) child = 0;
  posix_spawn_file_actions_destroy(&actions);
  free(variables);
  return error;
}

static int connect_child(char *const words[], int memory) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) return errno;
  channel = ends[0];
  int socket = fcntl(ends[1], F_DUPFD_CLOEXEC, FIRST_CLOSED);
  int file = fcntl(memory, F_DUPFD_CLOEXEC, FIRST_CLOSED);
  int error = socket < 0 || file < 0 ? errno : spawn(words, socket, file);
  close(ends[1]);
  if (socket >= 0) close(socket);
  if (file >= 0) close(file);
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
  const char *words[] = {node, entry, runtime ? runtime : setting("CATALYZE_RUNTIME", NULL), NULL};
  int error = connect_child((char *const *)words, memory);
  if (!error) return CATALYZE_OK;
  return fail(CATALYZE_NO_RUNTIME, "\"%s\" cannot be started: %s.\n  Set CATALYZE_NODE to the path of Node.",
              node, strerror(error));
}

/* Returns how it ended. If the simulation reaps children itself, the id may be another's by now, and is left alone. */
static int reap(void) {
  int ending = 0;
  if (child > 0 && waitpid(child, &ending, WNOHANG) == 0) {
    kill(child, SIGKILL);
    while (waitpid(child, &ending, 0) < 0 && errno == EINTR) {}
  }
  child = 0;
  return ending;
}

static int lost(void) {
  int ending = reap();
  if (WIFSIGNALED(ending)) {
    return fail(CATALYZE_NO_RUNTIME, "The runtime was ended by signal %d (%s).", WTERMSIG(ending),
                strsignal(WTERMSIG(ending)));
  }
  return fail(CATALYZE_NO_RUNTIME, "The runtime ended with status %d.\n  Standard error may say why.",
              WEXITSTATUS(ending));
}

static int send_bytes(const char *bytes, size_t size) {
  for (size_t done = 0; done < size;) {
    ssize_t count = send(channel, bytes + done, size - done, MSG_NOSIGNAL);
    if (count >= 0) done += (size_t)count;
    else if (errno != EINTR) return lost();
  }
  return CATALYZE_OK;
}

static int receive_bytes(char *bytes, size_t size) {
  for (size_t done = 0; done < size;) {
    ssize_t count = recv(channel, bytes + done, size - done, 0);
    if (count > 0) done += (size_t)count;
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
  CHECK(receive_bytes((char *)received, offsetof(frame, bytes)));
  received->bytes = malloc(received->size + 1);
  if (!received->bytes) return fail(CATALYZE_NO_RUNTIME, "There is no memory left for the runtime's message.");
  received->bytes[received->size] = 0;
  return receive_bytes(received->bytes, received->size);
}

void end_child(int finalized) {
  char nothing;
  while (finalized && recv(channel, &nothing, 1, 0) < 0 && errno == EINTR) {}
  reap();
  if (channel >= 0) close(channel);
  channel = -1;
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

/* steps PIPELINE PARAMETERS STEPS [WORD...] runs an image whose field "u" is the step, and writes each call's status
 * and message to rank-N.log. The words, of which some apply to one rank alone, choose what else happens. */
#include <catalyze.h>
#include <mpi.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static char **words;
static FILE *log_file;

static int told(const char *word) {
  for (char **each = words + 4; *each; each++) {
    if (strcmp(*each, word) == 0) return 1;
  }
  return 0;
}

static void note(const char *call, int step, int status) {
  fprintf(log_file, "%s %d %d %s\f", call, step, status, status ? catalyze_error_message() : "");
  fflush(log_file);
}

/* The only child of this process. */
static int runtime_id(void) {
  char path[64];
  int child = 0;
  snprintf(path, sizeof path, "/proc/self/task/%d/children", getpid());
  FILE *children = fopen(path, "r");
  if (!children || fscanf(children, "%d", &child) != 1 || child <= 0) abort();
  fclose(children);
  return child;
}

/* It returns once a runtime that it kills has ended, and leaves that for the library to reap. */
static void signal_runtime(int number) {
  int child = runtime_id();
  kill(child, number);
  if (number == SIGKILL) waitid(P_PID, (id_t)child, &(siginfo_t){0}, WEXITED | WNOWAIT);
}

/* A folder of /proc has a link for each thread, and two more. */
static int count_threads(void) {
  char path[64];
  struct stat folder;
  snprintf(path, sizeof path, "/proc/%d/task", runtime_id());
  return stat(path, &folder) == 0 ? (int)folder.st_nlink - 2 : 1000;
}

/* As under ulimit -v, with 8 MB to spare. The runtime has started, and keeps its own limit. */
static void limit_memory(void) {
  unsigned long pages;
  FILE *sizes = fopen("/proc/self/statm", "r");
  if (!sizes || fscanf(sizes, "%lu", &pages) != 1) abort();
  fclose(sizes);
  rlim_t bytes = pages * (rlim_t)sysconf(_SC_PAGESIZE) + (8 << 20);
  setrlimit(RLIMIT_AS, &(struct rlimit){bytes, bytes});
}

static void give(int rank, int ranks, int step, double *u) {
  int extent[] = {0, 1, 0, 1, rank, rank + 1}, whole[] = {0, 1, 0, 1, 0, ranks};
  if (catalyze_needs_grid()) note("grid", step, catalyze_image(extent, whole, NULL, NULL, NULL));
  for (int at = 0; at < 8; at++) u[at] = step;
  int count = rank == 1 && step == 1 && told("short-field") ? 7 : 8;
  catalyze_field(CATALYZE_POINT_DATA, "u", catalyze_scalars(CATALYZE_FLOAT64, u, count));
  note("coprocess", step, catalyze_coprocess());
  for (int at = 0; at < 8; at++) u[at] = -1;
}

int main(int count, char **given) {
  int rank = 0, ranks = 1, level;
  char name[32];
  void *u;
  words = given;
  if (!told("no-mpi")) {
    MPI_Init_thread(&count, &given, told("threads") ? MPI_THREAD_MULTIPLE : MPI_THREAD_SINGLE, &level);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  }
  snprintf(name, sizeof name, "rank-%d.log", rank);
  log_file = fopen(name, "w");
  if (rank == 1 && told("no-node")) setenv("CATALYZE_NODE", "./no-such-node", 1);
  catalyze_allocate(8 * sizeof(double), &u);

  catalyze_options options = {.overlap = told("overlap"), .background_writing = told("background")};
  note("initialize", 0, catalyze_initialize(&options));
  if (catalyze_overlaps()) note("overlaps", 0, 0);
  if (told("live")) note("live", 0, catalyze_enable_live("live.json", 60));
  if (told("move") && chdir("case") != 0) abort();
  if (told("lost-file")) note("add", 0, catalyze_add_pipeline(rank == 1 ? "lost.json" : words[1], NULL));
  note("add", 0, catalyze_add_pipeline(words[1], words[2]));
  if (told("live")) note("late", 0, catalyze_enable_live(NULL, 0));
  for (int step = 0; step < atoi(words[3]); step++) {
    int due;
    if (step == 1 && (told("kill-all") || (rank == 1 && told("kill-one")))) signal_runtime(SIGKILL);
    if (step == 3 && told("kill-later")) signal_runtime(SIGKILL);
    if (step == 1 && told("warn")) signal_runtime(SIGUSR1), signal_runtime(SIGTERM), signal_runtime(SIGINT);
    if (step == 1 && told("warn")) signal_runtime(SIGXCPU), signal_runtime(SIGALRM);
    if (step == 1 && rank == 1 && told("late")) sleep(4);
    if (step == 1 && rank == 1 && told("leave")) break;
    if (step == 1 && rank == 0 && told("cramped")) limit_memory();
    int status = catalyze_request(step, 0.1 * step, 0, &due);
    if (status) note("request", step, status);
    if (due) give(rank, ranks, step, u);
    if (step == 1 && told("wait")) note("wait", step, catalyze_wait());
    if (told("slow")) usleep(20000);
    if (told("solve")) MPI_Barrier(MPI_COMM_WORLD);
    if (due && told("release")) fclose(fopen("released", "w"));
  }
  if (told("count-threads")) note("threads", count_threads(), 0);
  note("finalize", 0, catalyze_finalize());
  catalyze_free(u);
  fclose(log_file);
  return told("no-mpi") ? 0 : MPI_Finalize();
}

/* The mpsched program: a client of the public header, which adds what a library must not do. It prints the
 * last error, and answers Ctrl-C, SIGTERM and a closed pipe. */
#include <errno.h>
#include <fcntl.h>
#include <mpsched.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

/* Launchers such as timeout send one signal twice: to the process, and to its group. */
static const double ECHO_SECONDS = 0.2;
/* Output to a closed pipe is dropped, so that files are still written, unless it shows no sign of ending. */
enum { MOST_LOST_WRITES = 100000 };

static _Atomic(mps_engine *) target;
static pthread_t main_thread;
static int unreadable = -1;
static atomic_int lost_writes;

static bool is_repeat(void) {
  static int count;
  static double first;
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  double now = (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
  if (count++ == 0) first = now;
  return count > 2 || now - first > ECHO_SECONDS;
}

static void on_interrupt(int number) {
  int saved = errno;
  if (!pthread_equal(pthread_self(), main_thread)) {
    pthread_kill(main_thread, number);
  } else {
    if (is_repeat()) _exit(MPS_STATUS_INTERRUPTED);
    mps_engine_cancel(atomic_load(&target));
    /* System calls restart, so that no output is cut short. A read of standard input restarts and fails. */
    dup2(unreadable, STDIN_FILENO);
  }
  errno = saved;
}

static void on_closed_pipe(int number) {
  if (atomic_fetch_add(&lost_writes, 1) >= MOST_LOST_WRITES) signal(number, SIG_DFL);
}

static void handle(int number, void (*handler)(int)) {
  struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
  sigemptyset(&action.sa_mask);
  sigaddset(&action.sa_mask, SIGINT);
  sigaddset(&action.sa_mask, SIGTERM);
  sigaction(number, &action, NULL);
}

/* With a handler, a write past the file size limit fails like any other. Unlike SIG_IGN, it is not inherited.
 */
static void on_file_too_large(int number) { (void)number; }

/* Makes signals cancel the engine, which runs on the calling thread. */
static void attach_signals(mps_engine *engine) {
  atomic_store(&target, engine);
  if (!engine) return;
  main_thread = pthread_self();
  /* This also fills any standard descriptor that is closed, so that no file of ours is taken for it. */
  do unreadable = open("/dev/null", O_WRONLY | O_CLOEXEC);
  while (unreadable >= 0 && unreadable <= STDERR_FILENO);
  handle(SIGINT, on_interrupt);
  handle(SIGTERM, on_interrupt);
  handle(SIGPIPE, on_closed_pipe);
  handle(SIGXFSZ, on_file_too_large);
}

int main(int argc, char **argv) {
  mps_engine *engine = mps_engine_new();
  attach_signals(engine);
  mps_status status = mps_engine_run_command(engine, argc, (const char *const *)argv);
  bool output_lost = (fflush(stdout) != 0 || ferror(stdout)) && atomic_load(&lost_writes) == 0;
  if (*mps_engine_error(engine)) {
    fprintf(stderr, "%s\n", mps_engine_error(engine));
  } else if (output_lost) {
    fputs("mpsched: cannot write to standard output\n", stderr);
    if (status == MPS_STATUS_OK) status = MPS_STATUS_BAD_INPUT;
  }
  atomic_store(&target, NULL);
  mps_engine_free(engine);
  return (int)status;
}

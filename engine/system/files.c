#include "system/files.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK = 1 << 14, POLL_MILLISECONDS = 50 };

/* Returns why the copy failed, or NULL. */
static const char *copy_stream(int from, int to, size_t limit, const atomic_int *interrupts) {
  char chunk[CHUNK];
  for (size_t total = 0; total <= limit;) {
    if (atomic_load(interrupts)) return "interrupted";
    if (poll(&(struct pollfd){from, POLLIN, 0}, 1, POLL_MILLISECONDS) <= 0) continue;
    ssize_t count = read(from, chunk, sizeof chunk);
    if (count < 0 && (errno == EINTR || errno == EAGAIN)) continue;
    if (count < 0 || write(to, chunk, (size_t)count) != count) return strerror(errno);
    if (count == 0) return lseek(to, 0, SEEK_SET) ? strerror(errno) : NULL;
    total += (size_t)count;
  }
  return "limit";
}

int mps_file_open_input(const char *path, size_t limit, const atomic_int *interrupts, const char **reason) {
  int input = path ? open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK) : fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
  struct stat status;
  if (input >= 0 && !fstat(input, &status) && S_ISREG(status.st_mode)) return input;
  int copy = input < 0 ? -1 : memfd_create("mpsched", MFD_CLOEXEC);
  *reason = copy < 0 ? strerror(errno) : copy_stream(input, copy, limit, interrupts);
  if (input >= 0) close(input);
  if (copy >= 0 && *reason) close(copy);
  return *reason ? -1 : copy;
}

FILE *mps_file_create(const char *path, const char *model) {
  FILE *file = fopen(path, "wxe");
  struct stat status;
  /* Some file systems have no permissions, which is no reason to fail. */
  if (file && stat(model, &status) == 0) (void)fchmod(fileno(file), status.st_mode & ACCESSPERMS);
  return file;
}

bool mps_file_flush(FILE *file) {
  errno = EIO;
  return fflush(file) == 0 && !ferror(file);
}

bool mps_file_sync(FILE *file) {
  /* Pipes and devices have nothing to store. */
  return mps_file_flush(file) && (fsync(fileno(file)) == 0 || errno == EINVAL);
}

int mps_output_divert(void) {
  fflush(stdout);
  int saved = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  if (saved >= 0) dup2(STDERR_FILENO, STDOUT_FILENO);
  return saved;
}

void mps_output_restore(int saved) {
  fflush(stdout);
  if (saved >= 0 && dup2(saved, STDOUT_FILENO) >= 0) close(saved);
}

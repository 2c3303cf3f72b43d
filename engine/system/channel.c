#include "system/channel.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

/* A worker has nothing to save, so a signal that asks the program to stop ends it at once. */
static void drop_handler(int number) {
  struct sigaction action;
  if (sigaction(number, NULL, &action) == 0 && action.sa_handler != SIG_IGN) (void)signal(number, SIG_DFL);
}

static void become_worker(pid_t parent) {
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  if (getppid() != parent) _exit(1);
  drop_handler(SIGINT);
  drop_handler(SIGTERM);
}

bool mps_channel_fork(mps_channel *channel) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends)) return false;
  (void)fflush(NULL); /* or both processes would write what is buffered */
  pid_t parent = getpid(), worker = fork();
  if (worker < 0) {
    int cause = errno;
    close(ends[0]);
    close(ends[1]);
    errno = cause;
    return false;
  }
  *channel = (mps_channel){.open = true, .socket = ends[worker == 0], .owner = getpid(), .worker = worker};
  close(ends[worker != 0]);
  if (worker == 0) become_worker(parent);
  return true;
}

/* A worker may be killed once it has been heard, so it first writes out what its files have buffered. The
 * size and the text go in one call, or the other end would be woken twice. */
bool mps_channel_send(const mps_channel *channel, const char *text, size_t size) {
  if (!channel->worker) (void)fflush(NULL);
  struct iovec parts[] = {{&size, sizeof size}, {(void *)text, size}};
  while (parts[0].iov_len + parts[1].iov_len > 0) {
    ssize_t sent =
        sendmsg(channel->socket, &(struct msghdr){.msg_iov = parts, .msg_iovlen = 2}, MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) return false;
    for (size_t i = 0, left = sent < 0 ? 0 : (size_t)sent; i < 2; i++) {
      size_t taken = left < parts[i].iov_len ? left : parts[i].iov_len;
      parts[i] = (struct iovec){(char *)parts[i].iov_base + taken, parts[i].iov_len - taken};
      left -= taken;
    }
  }
  return true;
}

bool mps_channel_receive(const mps_channel *channel, void *data, size_t size) {
  for (size_t done = 0; done < size;) {
    ssize_t received = recv(channel->socket, (char *)data + done, size - done, 0);
    if (received == 0 || (received < 0 && errno != EINTR)) return false;
    if (received > 0) done += (size_t)received;
  }
  return true;
}

int mps_channel_close(mps_channel *channel) {
  if (!channel->open) return -1;
  bool ours = channel->worker && channel->owner == getpid();
  int status = 0;
  if (ours) kill(channel->worker, SIGKILL);
  while (ours && waitpid(channel->worker, &status, 0) < 0 && errno == EINTR) continue;
  channel->open = false;
  close(channel->socket);
  return ours ? status : -1;
}

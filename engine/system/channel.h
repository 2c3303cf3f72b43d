/* Forked worker processes, each with a line to its parent. */
#ifndef MPS_SYSTEM_CHANNEL_H
#define MPS_SYSTEM_CHANNEL_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

/* One end of the line between a parent and its worker. A message is a size_t and that many bytes. */
typedef struct {
  bool open;
  int socket;
  pid_t owner;  /* a worker inherits the channels to its siblings, and must leave them alone */
  pid_t worker; /* 0 at the worker's own end */
} mps_channel;

/* Opens the channel in both processes, or sets errno. A worker dies with its parent. It must end by _exit. */
bool mps_channel_fork(mps_channel *channel);

/* These two are false if the other end has gone. The first sends a message, the second reads part of one. */
bool mps_channel_send(const mps_channel *channel, const char *text, size_t size);
bool mps_channel_receive(const mps_channel *channel, void *data, size_t size);

/* Kills the worker if it still lives, and returns its status as waitpid gives it; -1 in any other process
 * than its parent. */
int mps_channel_close(mps_channel *channel);

#endif

/* When long work must give up: at a point in time, or on request from another thread or a signal handler. */
#ifndef MPS_STOP_H
#define MPS_STOP_H

#include <stdatomic.h>
#include <stdbool.h>

typedef struct {
  const atomic_int *cancel; /* non-zero to stop; may be NULL */
  double until;             /* on the clock of mps_clock_now; INFINITY for no limit */
} mps_stop;

/* Seconds on a monotonic clock. */
double mps_clock_now(void);

/* Reads the clock, so call it about once a millisecond. A NULL stop is never due. */
bool mps_stop_due(const mps_stop *stop);

#endif

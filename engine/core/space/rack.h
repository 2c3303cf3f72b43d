/* What each machine has free at one moment, as a tree over the machines that branches only where they differ.
 * If machines are not shared, each has one of a single resource. */
#ifndef MPS_RACK_H
#define MPS_RACK_H

#include "core/space/seats.h"

typedef struct {
  uint32_t resources;
  const int64_t *capacity;
  bool contiguous;
  int64_t machines;
  mps_seats seats;
  int64_t *nodes; /* each has the fields of rack.c */
  size_t count, room;
  size_t spare;       /* the first of a list of pairs of nodes that are not in use, or 0 */
  int64_t most_found; /* after a vain mps_rack_take, the greatest size that it could have seated */
  int64_t *steps;     /* counts its work, in about nanoseconds */
} mps_rack;

/* False when out of memory. */
bool mps_rack_init(mps_rack *self, mps_arena *memory, const mps_instance *instance, bool contiguous,
                   int64_t *steps);

void mps_rack_clear(mps_rack *self, int64_t machines);

/* By resource, the most that any machine has free; and what one has. They hold until the rack changes. */
const int64_t *mps_rack_most(const mps_rack *self);
const int64_t *mps_rack_free(const mps_rack *self, int64_t machine);

/* Seats a task on the lowest machines among these that have room for it, and takes that. MPS_CUT if it
 * finds none. Among thousands of machines it may pass over some that are in use, but never over idle ones. */
mps_code mps_rack_take(mps_rack *self, uint32_t task, const int64_t *need, int64_t size, mps_range among);

/* Frees what a task has taken. False when out of memory. */
bool mps_rack_release(mps_rack *self, uint32_t task, const int64_t *need);

#endif

/* The tasks that are ready to start, by their places in an order, with what each asks for: its size, and then
 * its need of each resource. */
#ifndef MPS_BACKLOG_H
#define MPS_BACKLOG_H

#include "core/util/arena.h"
#include "core/util/arithmetic.h"

/* Node i has the least of each figure among nodes 2i and 2i + 1. The places are the second half. */
typedef struct {
  int64_t *least;
  size_t half, figures;
  int64_t *steps; /* counts its work, in about nanoseconds */
} mps_backlog;

/* It is empty. False when out of memory. */
bool mps_backlog_init(mps_backlog *self, mps_arena *memory, uint32_t places, uint32_t resources,
                      int64_t *steps);

void mps_backlog_clear(mps_backlog *self);

/* A size of MPS_UNLIMITED takes the place's task out. */
void mps_backlog_set(mps_backlog *self, uint32_t place, int64_t size, const int64_t *need);

/* The first place whose task asks for no more than this; MPS_NOWHERE if there is none, or if several
 * resources make it too hard to find. */
uint32_t mps_backlog_first(mps_backlog *self, int64_t size, const int64_t *free);

#endif

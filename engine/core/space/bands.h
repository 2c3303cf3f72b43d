/* Free space on shared machines. A band is a run of neighbouring machines that have had the same tasks, with
 * their load over time. So the cost does not grow with the sizes. */
#ifndef MPS_BANDS_H
#define MPS_BANDS_H

#include "core/space/packed.h"
#include "core/space/seats.h"

typedef struct {
  int64_t first, width;
  int64_t earliest;   /* for the task that is being placed */
  uint64_t *periods;  /* each has its beginning and then its load; after the last is the end of time */
  size_t count, room; /* in words */
} mps_band;

typedef struct {
  mps_packed packed;
  mps_seats seats;
  bool contiguous;
  mps_band *bands; /* those from `count` on keep their memory for later */
  size_t count, room;
  int64_t *steps; /* counts its work, in about nanoseconds */
} mps_bands;

/* Where a task can start. `near` is the space's own, and holds until it changes. */
typedef struct {
  int64_t start, first;
  size_t near;
} mps_spot;

/* Each of these that gives a bool gives false when out of memory. */

bool mps_bands_init(mps_bands *self, mps_arena *memory, const mps_instance *instance, bool contiguous,
                    int64_t *steps);

bool mps_bands_clear(mps_bands *self, int64_t machines);

/* The soonest start from `from` on, on the lowest machines that allow it. */
mps_spot mps_bands_earliest(mps_bands *self, uint32_t task, mps_shape shape, int64_t from);

/* Puts the task there, and seats it. */
bool mps_bands_take(mps_bands *self, uint32_t task, mps_shape shape, mps_spot spot);

#endif

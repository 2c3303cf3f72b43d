/* What the tasks that are left can supply to the free space above a skyline. That space is cut into bands:
 * rows for the tasks' sizes, and columns for their durations. */
#ifndef MPS_SUPPLY_H
#define MPS_SUPPLY_H

#include "core/space/skyline.h"

/* A skyline here has no more segments than this, and its walls end at the ceiling. */
enum { MPS_SUPPLY_MOST_SEGMENTS = 28 };

/* A task as one axis sees it. */
typedef struct {
  int32_t length, thickness;
} mps_extent;

/* Lengths from this on are not tracked: any may be a sum, and none is taken for a task's. */
enum { MPS_SUPPLY_SPAN = 64 };

typedef struct {
  uint64_t sums;    /* bit i: some tasks' lengths add up to i */
  uint64_t lengths; /* bit i: some task's length is i */
  int64_t waste;    /* the space in the bands that cannot be filled, at least */
  float strain; /* over the bands, the share of the tasks short enough that it and the shorter ones use up */
  int matches;  /* bands as long as some task */
} mps_supply;

/* `tasks` ascend in length, and `left` has a bit for each that is left. */
mps_supply mps_supply_rows(const mps_segment *skyline, int segments, const mps_extent *tasks,
                           const uint64_t *left, uint32_t words);
mps_supply mps_supply_columns(const mps_segment *skyline, int segments, const mps_extent *tasks,
                              const uint64_t *left, uint32_t words);

/* By how much the tasks must fall short of a length. */
static inline int32_t mps_supply_shortfall(const mps_supply *supply, int32_t length) {
  return length < MPS_SUPPLY_SPAN ? __builtin_clzll(supply->sums << (MPS_SUPPLY_SPAN - 1 - length)) : 0;
}

static inline bool mps_supply_has(const mps_supply *supply, int32_t length) {
  return length < MPS_SUPPLY_SPAN && supply->lengths >> length & 1;
}

#endif

/* What fill.c, which makes the states of a box being filled, shares with rating.c, which scores them. */
#ifndef MPS_FILLING_H
#define MPS_FILLING_H

#include "core/model/menu.h"
#include "core/search/beam.h"
#include "core/search/tight/supply.h"
#include "core/search/tight/tight.h"
#include "core/util/rng.h"

/* A task in one of its shapes. They are numbered by rising size and then duration. */
typedef struct {
  uint32_t index;         /* in the instance */
  uint32_t duration_rank; /* in `by_duration` */
  uint32_t next;          /* the same task in another shape, in a ring */
  float price;            /* what it is worth to be rid of it */
  int64_t extra;          /* work, beyond the task's least */
  bool repeats;           /* it equals the one before */
} mps_fill_task;

typedef struct {
  mps_beam beam;
  mps_fill_weights weights;
  int32_t machines, makespan;
  uint32_t count, words; /* of `tasks`, and of a set of them */
  /* The sides of a task of mean work and mean shape. Scores count in them, so no axis's unit matters. */
  float size, duration;
  mps_fill_task *tasks;
  mps_extent *by_size;
  /* For the supply. A task's least work is all in its shortest entry of each, and the others have no
   * thickness. */
  mps_extent *widths, *by_duration;
  int64_t work;    /* the least; MPS_UNLIMITED if some task has no shape that fits */
  uint32_t shapes; /* of a mean task, rounded up */
} mps_fill;

typedef struct {
  int64_t spare;            /* the space that may still be wasted */
  float earned;             /* the prices of the tasks placed */
  int16_t segments, valley; /* the next task goes into the latter */
  mps_segment skyline[MPS_SUPPLY_MOST_SEGMENTS + 2];
  uint64_t left[]; /* the tasks left: `words` for their places in `by_size`, and as many for `by_duration` */
} mps_fill_state;

/* The first member of a set that has one. */
static inline uint32_t mps_fill_first(const uint64_t *set) {
  uint32_t word = 0;
  while (!set[word]) word++;
  return word * 64 + (uint32_t)__builtin_ctzll(set[word]);
}

/* Whether the left wall of a valley is the taller one, against which tasks go. */
static inline bool mps_fill_leans_left(const mps_segment *valley) { return valley[-1].y >= valley[1].y; }

/* Lists the tasks and takes their measures. False when out of memory. */
bool mps_fill_list(mps_fill *fill, uint64_t seed);

/* Without the noise. */
float mps_fill_price(const mps_fill *fill, mps_shape shape);

/* The waste that is worth the removal of a corner, with this much to spare and so many tasks left. */
int64_t mps_fill_cheap(const mps_fill *fill, int64_t spare, uint32_t left);

/* Proposes each task that may go into the state's valley, unless the state cannot be completed. */
void mps_fill_propose(mps_fill *fill, const mps_fill_state *state);

#endif

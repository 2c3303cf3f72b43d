/* Lets a recursive depth-first search pause, resume and give branches away.
 *
 * The walk records the branch taken at each level. A paused search simply returns; run again from its root,
 * it is led back down the same branches. So a node's branches must depend on the path to it alone:
 *
 *   if (mps_walk_pauses(walk, steps)) return MPS_PAUSED;
 *   for (uint32_t branch = mps_walk_enter(walk, count); branch < count; branch = mps_walk_next(walk)) ...
 *
 * The loop is left early only by mps_walk_leave, or when the whole search returns. */
#ifndef MPS_WALK_H
#define MPS_WALK_H

#include "core/exact/exact.h"
#include "core/util/arithmetic.h"

/* A task takes at most 8 levels to get its start, and 4 to be stacked. */
enum { MPS_WALK_LEVELS = 12 * MPS_EXACT_MAX_TASKS };

typedef enum { MPS_EXHAUSTED, MPS_FOUND, MPS_PAUSED } mps_outcome;

typedef struct {
  uint16_t branch[MPS_WALK_LEVELS], count[MPS_WALK_LEVELS];
  uint32_t depth;
  uint32_t resume; /* levels above this one follow `branch` on entry */
  uint32_t pinned; /* at levels above this one, the later branches belong to other walks */
  int64_t steps;   /* left before the pause; a step is about a nanosecond */
} mps_walk;

static inline bool mps_walk_pauses(mps_walk *walk, int64_t steps) {
  if (walk->depth < walk->resume) return false;
  bool pauses = walk->steps <= 0;
  walk->resume = pauses ? walk->depth : 0;
  if (!pauses) walk->steps -= steps;
  return pauses;
}

static inline uint32_t mps_walk_enter(mps_walk *walk, uint32_t count) {
  if (count == 0) return 0;
  uint32_t level = walk->depth++;
  assert(level < MPS_WALK_LEVELS && (level >= walk->resume || walk->count[level] == count));
  if (level >= walk->resume) walk->branch[level] = 0;
  walk->count[level] = (uint16_t)count;
  return walk->branch[level];
}

static inline uint32_t mps_walk_next(mps_walk *walk) {
  uint32_t level = walk->depth - 1;
  walk->resume = 0;
  if (level >= walk->pinned && ++walk->branch[level] < walk->count[level]) return walk->branch[level];
  walk->depth = level;
  return UINT32_MAX;
}

/* Skips the remaining branches of a node that has turned out to have no answer. */
static inline mps_outcome mps_walk_leave(mps_walk *walk) {
  walk->resume = 0;
  walk->depth--;
  return MPS_EXHAUSTED;
}

/* Whether a paused walk has a level with branches to spare. */
bool mps_walk_divisible(const mps_walk *walk);

/* Gives `part` the untried branches of the highest such level. */
void mps_walk_divide(mps_walk *walk, mps_walk *part);

/* See mps_exact_remaining. */
double mps_walk_remaining(const mps_walk *walk);

#endif

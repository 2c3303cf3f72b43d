#include "core/exact/walk.h"

static uint32_t spare_level(const mps_walk *walk) {
  uint32_t level = walk->pinned;
  while (level < walk->resume && walk->branch[level] + 1 == walk->count[level]) level++;
  return level;
}

bool mps_walk_divisible(const mps_walk *walk) { return spare_level(walk) < walk->resume; }

void mps_walk_divide(mps_walk *walk, mps_walk *part) {
  uint32_t level = spare_level(walk);
  *part = *walk;
  part->branch[level]++;
  part->pinned = level;
  part->resume = walk->pinned = level + 1;
}

double mps_walk_remaining(const mps_walk *walk) {
  double branch_share = 1, remaining = 0;
  for (uint32_t level = 0; level < walk->resume; level++) {
    branch_share /= walk->count[level];
    if (level >= walk->pinned) remaining += branch_share * (walk->count[level] - 1 - walk->branch[level]);
  }
  return remaining + branch_share;
}

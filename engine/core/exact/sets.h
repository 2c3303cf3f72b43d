/* Bit sets of tasks and of times. */
#ifndef MPS_SETS_H
#define MPS_SETS_H

#include <stdint.h>

/* A set of tasks or of pieces: bit i for number i. */
typedef uint64_t mps_set;

static inline mps_set mps_set_of(uint32_t member) { return (mps_set)1 << member; }
static inline mps_set mps_set_below(uint32_t count) {
  return count < 64 ? mps_set_of(count) - 1 : UINT64_MAX;
}
static inline uint32_t mps_set_lowest(mps_set set) { return (uint32_t)__builtin_ctzll(set); }
static inline uint32_t mps_set_highest(mps_set set) { return 63 - (uint32_t)__builtin_clzll(set); }

/* A set of times below 128: bit t for time t. */
__extension__ typedef unsigned __int128 mps_times;

/* The times before `time`, which is below 128. */
static inline mps_times mps_times_before(int time) { return ((mps_times)1 << time) - 1; }

static inline int mps_times_first(mps_times times) {
  return (uint64_t)times ? __builtin_ctzll((uint64_t)times) : 64 + __builtin_ctzll((uint64_t)(times >> 64));
}

static inline int mps_times_last(mps_times times) {
  return times >> 64 ? 127 - __builtin_clzll((uint64_t)(times >> 64)) : 63 - __builtin_clzll((uint64_t)times);
}

/* The starts from which a span of `duration`, from 1 to 127, covers one of the times. */
static inline mps_times mps_times_reaching(mps_times times, int duration) {
  int span = 1;
  for (; 2 * span <= duration; span *= 2) times |= times >> (span & 63);
  return times | times >> ((duration - span) & 63);
}

#endif

/* Seeded random numbers (xoshiro256**), the same on every platform. */
#ifndef MPS_RNG_H
#define MPS_RNG_H

#include "core/util/arithmetic.h"

typedef struct {
  uint64_t state[4];
} mps_rng;

/* Scrambles a word (the SplitMix64 finaliser); near inputs give unrelated outputs. */
static inline uint64_t mps_rng_mix(uint64_t word) {
  word += 0x9e3779b97f4a7c15U;
  word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9U;
  word = (word ^ (word >> 27)) * 0x94d049bb133111ebU;
  return word ^ (word >> 31);
}

static inline void mps_rng_seed(mps_rng *rng, uint64_t seed) {
  for (int i = 0; i < 4; i++) rng->state[i] = seed = mps_rng_mix(seed);
}

static inline uint64_t mps_rng_next(mps_rng *rng) {
  uint64_t *s = rng->state;
  uint64_t scaled = s[1] * 5;
  uint64_t shifted = s[1] << 17;
  s[2] ^= s[0];
  s[3] ^= s[1];
  s[1] ^= s[2];
  s[0] ^= s[3];
  s[2] ^= shifted;
  s[3] = s[3] << 45 | s[3] >> 19;
  return (scaled << 7 | scaled >> 57) * 9;
}

/* Uniform in [0, bound), to within bound / 2^64. */
static inline uint64_t mps_rng_below(mps_rng *rng, uint64_t bound) {
  return (uint64_t)((mps_uint128)mps_rng_next(rng) * bound >> 64);
}

/* Uniform in [0, 1). */
static inline double mps_rng_float(mps_rng *rng) { return (double)(mps_rng_next(rng) >> 11) * 0x1p-53; }

#endif

/* A lane set of eight 32-bit lanes, for x86-64. portable.h says what each operation means. */
#ifndef MPS_AVX2_H
#define MPS_AVX2_H

#include <immintrin.h>
#include <stdint.h>

#define TARGET __attribute__((target("avx2")))
#define LANE_MAX INT32_MAX
enum { LANES = 8, PARTS = 2, REALS = LANES / PARTS };

typedef int32_t lane;
typedef __m256i ints;
typedef __m256i mask; /* all ones where false, since the only comparison at hand is "greater" */
typedef __m256d reals;

TARGET static inline ints ints_load(const lane *from) { return _mm256_load_si256((const ints *)from); }
TARGET static inline lane ints_first(ints a) { return _mm256_cvtsi256_si32(a); }
TARGET static inline void ints_store(lane *to, ints a) { _mm256_store_si256((ints *)to, a); }
TARGET static inline ints ints_fill(lane value) { return _mm256_set1_epi32(value); }
TARGET static inline ints ints_add(ints a, ints b) { return _mm256_add_epi32(a, b); }
TARGET static inline ints ints_max(ints a, ints b) { return _mm256_max_epi32(a, b); }
TARGET static inline ints ints_select(mask where, ints a, ints b) { return _mm256_blendv_epi8(a, b, where); }

/* No value is negative, so all ones is the greatest. */
TARGET static inline ints ints_min_where(mask where, ints a, ints b) {
  return _mm256_min_epu32(a, b | where);
}

TARGET static inline lane ints_least(ints a) {
  __m128i half = _mm_min_epi32(_mm256_castsi256_si128(a), _mm256_extracti128_si256(a, 1));
  half = _mm_min_epi32(half, _mm_shuffle_epi32(half, 0x4e));
  return _mm_cvtsi128_si32(_mm_min_epi32(half, _mm_shuffle_epi32(half, 0xb1)));
}

TARGET static inline unsigned ints_disjoint(ints a, ints b) {
  return (unsigned)_mm256_movemask_ps((__m256)_mm256_cmpeq_epi32(a & b, _mm256_setzero_si256()));
}

TARGET static inline mask mask_at_most(ints a, ints b) { return _mm256_cmpgt_epi32(a, b); }
TARGET static inline mask mask_below(ints a, ints b) { return ~_mm256_cmpgt_epi32(b, a); }
TARGET static inline mask mask_and(mask a, mask b) { return a | b; }
TARGET static inline unsigned mask_bits(mask a) { return (unsigned)_mm256_movemask_ps((__m256)a) ^ 0xffU; }

TARGET static inline reals reals_fill(double value) { return _mm256_set1_pd(value); }
TARGET static inline reals reals_min(reals a, reals b) { return _mm256_min_pd(b, a); }
TARGET static inline reals reals_max(reals a, reals b) { return _mm256_max_pd(b, a); }
TARGET static inline reals reals_abs(reals a) { return _mm256_andnot_pd(reals_fill(-0.0), a); }
TARGET static inline reals reals_floor(reals a) { return _mm256_floor_pd(a); }
TARGET static inline reals reals_root(reals a) { return _mm256_sqrt_pd(a); }
TARGET static inline reals reals_of(const double *v) { return _mm256_setr_pd(v[0], v[1], v[2], v[3]); }

TARGET static inline reals reals_one_if_equal(reals a, reals b) {
  return _mm256_and_pd(_mm256_cmp_pd(a, b, _CMP_EQ_OQ), reals_fill(1));
}

TARGET static inline reals reals_one_if_less(reals a, reals b) {
  return _mm256_and_pd(_mm256_cmp_pd(a, b, _CMP_LT_OQ), reals_fill(1));
}

TARGET static inline reals reals_choose(reals condition, reals a, reals b) {
  return _mm256_blendv_pd(a, b, _mm256_cmp_pd(condition, reals_fill(0), _CMP_EQ_OQ));
}

TARGET static inline double reals_least(reals a) {
  __m128d half = _mm_min_pd(_mm256_castpd256_pd128(a), _mm256_extractf128_pd(a, 1));
  return _mm_cvtsd_f64(_mm_min_sd(half, _mm_unpackhi_pd(half, half)));
}

TARGET static inline unsigned reals_equal(reals a, reals b) {
  return (unsigned)_mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_EQ_OQ));
}

TARGET static inline void reals_convert(reals *to, ints a) {
  to[0] = _mm256_cvtepi32_pd(_mm256_castsi256_si128(a));
  to[1] = _mm256_cvtepi32_pd(_mm256_extracti128_si256(a, 1));
}

TARGET static inline unsigned reals_unordered(reals a, reals b) {
  return (unsigned)_mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_UNORD_Q));
}

#endif

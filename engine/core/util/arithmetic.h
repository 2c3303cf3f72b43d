/* Small integer helpers. All take numbers that are zero or more, except min and max. */
#ifndef MPS_ARITHMETIC_H
#define MPS_ARITHMETIC_H

#include <assert.h>
#include <stdint.h>

/* For the few functions whose speed rests on being expanded at each call. That is slow to compile, so the
 * sanitizers' builds do without it. */
#if defined(__OPTIMIZE__) && !defined(MPS_QUICK_BUILD)
#define MPS_INLINE static inline __attribute__((always_inline))
#else
#define MPS_INLINE static inline
#endif

__extension__ typedef unsigned __int128 mps_uint128;

/* A side or an area with no limit. */
#define MPS_UNLIMITED INT64_MAX

/* No place in an order. It comes after every place. */
#define MPS_NOWHERE UINT32_MAX

static inline int64_t mps_min(int64_t a, int64_t b) { return a < b ? a : b; }
static inline int64_t mps_max(int64_t a, int64_t b) { return a > b ? a : b; }
static inline int64_t mps_divide_up(int64_t a, int64_t b) { return a / b + (a % b != 0); }

/* a * b, or MPS_UNLIMITED where that overflows. */
static inline int64_t mps_product(int64_t a, int64_t b) {
  int64_t product;
  return __builtin_mul_overflow(a, b, &product) ? MPS_UNLIMITED : product;
}

#endif

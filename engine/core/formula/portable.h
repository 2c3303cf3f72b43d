/* A lane set is the few vector operations in which a kernel's text is written. A file includes one set and
 * then that text, and so compiles it for one instruction set.
 *
 * This set has one 64-bit lane in plain C, for any processor and for numbers of any magnitude. */
#ifndef MPS_PORTABLE_H
#define MPS_PORTABLE_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#define TARGET
#define LANE_MAX INT64_MAX
enum { LANES = 1, PARTS = 1, REALS = LANES / PARTS };

typedef int64_t lane;
typedef int64_t ints; /* LANES integers */
typedef bool mask;    /* a truth for each */
typedef double reals; /* REALS doubles */

static inline ints ints_load(const lane *from) { return *from; }
static inline lane ints_first(ints a) { return a; }
static inline void ints_store(lane *to, ints a) { *to = a; }
static inline ints ints_fill(lane value) { return value; }
static inline ints ints_add(ints a, ints b) { return a + b; }
static inline ints ints_max(ints a, ints b) { return a > b ? a : b; }
static inline ints ints_select(mask where, ints a, ints b) { return where ? a : b; }
static inline ints ints_min_where(mask where, ints a, ints b) { return (where & (b < a)) ? b : a; }
static inline lane ints_least(ints a) { return a; }
static inline unsigned ints_disjoint(ints a, ints b) { return !(a & b); } /* a bit for each lane */

static inline mask mask_below(ints a, ints b) { return a < b; }
static inline mask mask_at_most(ints a, ints b) { return a <= b; }
static inline mask mask_and(mask a, mask b) { return a & b; }
static inline unsigned mask_bits(mask a) { return a; }

static inline reals reals_fill(double value) { return value; }
static inline reals reals_min(reals a, reals b) { return b < a ? b : a; }
static inline reals reals_max(reals a, reals b) { return b > a ? b : a; }
static inline reals reals_abs(reals a) { return fabs(a); }
static inline reals reals_floor(reals a) { return floor(a); }
static inline reals reals_root(reals a) { return sqrt(a); }
static inline reals reals_one_if_equal(reals a, reals b) { return a == b; }
static inline reals reals_one_if_less(reals a, reals b) { return a < b; }
static inline reals reals_choose(reals condition, reals a, reals b) { return condition != 0 ? a : b; }
static inline double reals_least(reals a) { return a; }
static inline unsigned reals_equal(reals a, reals b) { return a == b; }
static inline unsigned reals_unordered(reals a, reals b) { return isunordered(a, b); }

static inline reals reals_of(const double *values) { return *values; }

/* Fills PARTS vectors. */
static inline void reals_convert(reals *to, ints a) { *to = (double)a; }

#endif

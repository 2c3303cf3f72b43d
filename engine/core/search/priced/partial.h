/* A partial packing: its skyline, the tasks that are left, and a guess at the waste that it will end with. */
#ifndef MPS_PARTIAL_H
#define MPS_PARTIAL_H

#include "core/model/menu.h"
#include "core/search/beam.h"
#include "core/search/priced/priced.h"
#include "core/space/skyline.h"
#include "core/util/rng.h"

enum { MPS_MOST_SEGMENTS = 30, MPS_WIDTH_WORDS = 16, MPS_ROOM_WORDS = 4, MPS_WAY_BITS = 24 };
_Static_assert(MPS_PRICED_MOST_TASKS *MPS_MOST_SHAPES < 1 << MPS_WAY_BITS, "a move holds any way");

/* The height of the box's walls. */
#define MPS_WALL (INT64_MAX / 2)

/* Which lengths the tasks that are left add up to: bit k stands for k << shift. Lengths from `reach` on do.
 */
typedef struct {
  int shift, words;
  int64_t reach;
} mps_ruler;

/* What all the partial packings of one run share. */
typedef struct {
  mps_priced_weights weights;
  mps_menu menu;
  bool uneven;   /* some kind's ways differ in work */
  bool choice;   /* some kind has several ways */
  float *price;  /* by kind */
  float *gain;   /* by way: the price less the extra work */
  float *plenty; /* added to the price when this many of the kind are left */
  float dearest; /* no price is higher, with that */
  int64_t machines, makespan;
  mps_ruler widths, rooms;
  float step_cost; /* of a step in the skyline, at most */
  int64_t *steps;  /* counts the work done, in about nanoseconds */
} mps_strip;

typedef struct {
  int segments;
  uint32_t narrowest; /* the first way that is left */
  bool near_top;      /* `rooms` is in use */
  int64_t ceiling;    /* the makespan aimed at, or what this packing is bound to reach */
  int64_t later_room; /* half of the time below the ceiling, once that is near */
  double waste, paid, score;
  uint64_t hash; /* of the tasks placed */
  mps_segment skyline[MPS_MOST_SEGMENTS + 2];
  uint64_t widths[MPS_WIDTH_WORDS], rooms[MPS_ROOM_WORDS];
  uint16_t left[]; /* by way: the tasks of its kind */
} mps_partial;

/* prices.c has the next three. This gives false when out of memory. */
bool mps_strip_init(mps_strip *strip, mps_arena *memory, const mps_instance *instance,
                    const mps_priced_settings *settings);

/* Corrects the prices by a finished run, which made moves[k] when it expected the waste
 * expected[k], and ended with expected[count]. */
void mps_strip_learn(mps_strip *strip, const uint64_t *moves, const double *expected, uint32_t count,
                     uint32_t learned);

/* Shakes the prices a little, so that the next run differs, and sets the gains. */
void mps_strip_shake(mps_strip *strip, mps_rng *rng);

/* A move wastes the lowest gap `raises` times, and then puts a task at one end of the lowest gap. */
static inline uint64_t mps_move(uint32_t way, uint32_t raises, bool at_right) {
  return way | raises << (MPS_WAY_BITS + 1) | (uint32_t)at_right << MPS_WAY_BITS;
}

static inline uint32_t mps_move_way(uint64_t move) { return move & ((1U << MPS_WAY_BITS) - 1); }

/* Sets a ruler's bits from one side, by way, of the tasks that are left. */
void mps_ruler_fill(const mps_strip *strip, const mps_partial *self, const mps_ruler *ruler,
                    const int64_t *side, uint64_t *bits);

size_t mps_partial_bytes(uint32_t ways);
void mps_partial_begin(const mps_strip *strip, mps_partial *self);
void mps_partial_copy(const mps_strip *strip, mps_partial *to, const mps_partial *from);

/* Makes a move and gives the task's corner. mps_partial_judge must follow. */
mps_segment mps_partial_move(const mps_strip *strip, mps_partial *self, uint64_t move);

/* Equal for packings of the same tasks whose segments are the same, in any order. */
uint64_t mps_partial_hash(const mps_partial *self);

/* Wastes the gaps that no task fits, and sets the score: the lower the better. `placed` is the last move's
 * way. */
void mps_partial_judge(const mps_strip *strip, mps_partial *self, uint32_t placed);

/* What a task of this kind is expected to lose if it is left for later: the extra work of a way that fits
 * `later_room`, and any work that even its quickest does beyond that. */
float mps_partial_deferral(const mps_strip *strip, const mps_partial *self, const mps_kind *kind);

/* Proposes the moves from a packing, each with a guess at the score that it leads to. */
void mps_partial_propose(const mps_strip *strip, const mps_partial *self, mps_beam *beam);

#endif

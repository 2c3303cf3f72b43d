/* The decode of one order, the base, kept so that its neighbours need not be judged again where they agree.
 *
 * It serves a formula that uses the order only to break ties. Each step keeps the tasks that tied, so another
 * order takes the same steps for as long as it puts the same one of them first. The nth task of a type in one
 * order stands for the nth of that type in the other. */
#ifndef MPS_TRAIL_H
#define MPS_TRAIL_H

#include "core/model/instance.h"
#include "core/util/arithmetic.h"

/* What became of the lowest gap. */
typedef struct {
  int segment;
  uint32_t winner; /* a candidate, as scene.h has them; MPS_NOWHERE if the gap rose */
} mps_footprint;

typedef struct {
  const mps_instance *instance;
  size_t words;     /* of a set of places */
  uint32_t places;  /* of the base */
  uint32_t *types;  /* by its place */
  int64_t machines; /* of its box */
  int64_t reach;    /* it has every gap below this time */
  uint32_t length;
  mps_footprint *footprints;
  uint64_t *ties; /* by step: a set of the base's places */
  /* Of the order last compared: */
  uint32_t *moved;           /* by the base's place: the place there */
  uint64_t *changed;         /* the set of the places that differ */
  uint32_t *earliest, *next; /* scratch: by type, and by place */
} mps_trail;

/* An empty trail. False when out of memory. */
bool mps_trail_init(mps_trail *trail, mps_arena *memory, const mps_instance *instance);

/* How many of the first footprints also hold for this order, on the trail's machines. */
uint32_t mps_trail_compare(mps_trail *trail, const uint32_t *order, uint32_t places);

/* Makes this order the base, and keeps the footprints that hold for it. */
void mps_trail_rebase(mps_trail *trail, const uint32_t *order, uint32_t places);

/* One of the footprints that hold for the order last compared, in that order's places. */
static inline mps_footprint mps_trail_follow(const mps_trail *trail, uint32_t index) {
  mps_footprint print = trail->footprints[index];
  if (print.winner != MPS_NOWHERE) print.winner = 2 * trail->moved[print.winner / 2] + print.winner % 2;
  return print;
}

#endif

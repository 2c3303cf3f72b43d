/* The tasks that a skyline has yet to place, as bit sets of places in the order. Each choice is a few ANDs.
 * waiting_tree.h does the same for large instances, and says what each call means. With the tree
 * and the long skyline, a decode of 30 to 130 tasks takes about twice as long. */
#ifndef MPS_WAITING_SETS_H
#define MPS_WAITING_SETS_H

#include "core/model/instance.h"
#include "core/util/ranks.h"

enum { MPS_WAITING_WORDS = 16 };

/* For each rank of one side of the tasks, the set of places whose task is no larger. */
typedef struct {
  mps_ranks ranks;
  uint16_t *rank; /* by task */
  uint64_t *up_to;
} mps_side_sets;

/* They are kept from one decode to the next, since a move changes few places. */
typedef struct {
  uint32_t count, words; /* of an order, and of a set */
  uint32_t *order;       /* the one that the sets describe */
  mps_side_sets sizes, durations;
} mps_waiting_sets;

/* What changes during one decode. */
typedef struct {
  uint64_t set[MPS_WAITING_WORDS];
  uint32_t narrowest; /* no task of a lower rank of size waits */
} mps_waiting_places;

/* For at most UINT16_MAX tasks; mps_waiting_places holds only 64 * MPS_WAITING_WORDS. False when out of
 * memory. */
bool mps_waiting_sets_init(mps_waiting_sets *sets, mps_arena *memory, const mps_instance *instance);

/* Makes the sets describe the first `count` places of this order. */
void mps_waiting_sets_follow(mps_waiting_sets *sets, const uint32_t *order, uint32_t count);

/* Makes the set of the first `places`. */
MPS_INLINE void mps_places_first(uint64_t *set, uint32_t places, size_t words) {
  const uint64_t part = (UINT64_C(1) << places % 64) - 1;
  for (size_t w = 0; w < words; w++) set[w] = w < places / 64 ? UINT64_MAX : w == places / 64 ? part : 0;
}

/* to = from & the places of at most this rank. False if that is empty. */
MPS_INLINE bool mps_places_keep(uint64_t *to, const uint64_t *from, const mps_side_sets *side, uint32_t rank,
                                size_t words) {
  uint64_t any = 0;
  for (size_t w = 0; w < words; w++) any |= to[w] = from[w] & side->up_to[rank * words + w];
  return any != 0;
}

/* to |= from & the places whose side is exactly `value`. False if `to` is still empty. */
MPS_INLINE bool mps_places_add(uint64_t *to, const uint64_t *from, const mps_side_sets *side, int64_t value,
                               size_t words) {
  uint32_t rank = mps_ranks_of(&side->ranks, value);
  const uint64_t *upper = side->up_to + rank * words,
                 *lower = upper - (side->ranks.value[rank] == value) * words;
  uint64_t any = 0;
  for (size_t w = 0; w < words; w++) any |= to[w] |= from[w] & (upper[w] ^ lower[w]);
  return any != 0;
}

/* Removes the first place of `chosen`, which has one, from those that wait. */
MPS_INLINE uint32_t mps_places_take(mps_waiting_places *waiting, const uint64_t *chosen, size_t words) {
  uint32_t place = 0;
  for (size_t w = 0; w < words; w++) {
    if (!chosen[w]) continue;
    place = (uint32_t)w * 64 + (uint32_t)__builtin_ctzll(chosen[w]);
    break;
  }
  for (size_t w = 0; w < words; w++) waiting->set[w] ^= (uint64_t)(w == place / 64) << place % 64;
  return place;
}

MPS_INLINE void mps_waiting_sets_fill(mps_waiting_sets *sets, mps_waiting_places *waiting,
                                      const uint32_t *order, uint32_t places, size_t words) {
  mps_waiting_sets_follow(sets, order, places);
  mps_places_first(waiting->set, places, words);
  waiting->narrowest = 1;
}

MPS_INLINE bool mps_waiting_sets_expire(const mps_waiting_sets *sets, mps_waiting_places *waiting,
                                        int64_t room, size_t words) {
  const mps_ranks *ranks = &sets->durations.ranks;
  uint32_t rank = room >= ranks->largest ? ranks->count : mps_ranks_of(ranks, room);
  return mps_places_keep(waiting->set, waiting->set, &sets->durations, rank, words);
}

MPS_INLINE uint32_t mps_waiting_sets_take(const mps_waiting_sets *sets, mps_waiting_places *waiting,
                                          int64_t width, int64_t taller, int64_t lower, size_t words) {
  const mps_side_sets *sizes = &sets->sizes, *durations = &sets->durations;
  uint64_t fit[MPS_WAITING_WORDS], level[MPS_WAITING_WORDS];
  while (!mps_places_keep(fit, waiting->set, sizes, waiting->narrowest, words)) waiting->narrowest++;
  int64_t roomy = width - sizes->ranks.value[waiting->narrowest];
  if (roomy < 0) return MPS_NOWHERE;
  for (size_t w = 0; w < words; w++) fit[w] = level[w] = 0;
  if (mps_places_add(fit, waiting->set, sizes, width, words)) {
    mps_places_add(level, fit, durations, taller, words);
    if (mps_places_add(level, fit, durations, lower, words)) return mps_places_take(waiting, level, words);
  } else if (mps_places_keep(fit, waiting->set, sizes, mps_ranks_of(&sizes->ranks, roomy), words)) {
    if (mps_places_add(level, fit, durations, taller, words)) return mps_places_take(waiting, level, words);
  } else {
    mps_places_keep(fit, waiting->set, sizes, mps_ranks_of(&sizes->ranks, width), words);
  }
  return mps_places_take(waiting, fit, words);
}

#endif

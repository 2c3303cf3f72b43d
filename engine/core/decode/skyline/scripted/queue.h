/* The tasks of an order that wait to be placed, as bit sets over its places. */
#ifndef MPS_QUEUE_H
#define MPS_QUEUE_H

#include "core/decode/skyline/waiting_sets.h"

/* The sizes, or the durations, as a strategy sees them. */
typedef struct {
  const mps_side_sets *sets;
  double *column; /* by task */
  double *shown;  /* by rank, after a NaN */
  double scale;   /* from that back to about the whole number */
} mps_side;

typedef struct {
  const mps_instance *instance;
  size_t words; /* of a set */
  mps_waiting_sets sets;
  mps_side sizes, durations;
  const uint32_t *order;
  uint64_t *offered;  /* the waiting places, but for those that wait behind a twin */
  uint32_t *twin;     /* by place: the next of the same type; or MPS_NOWHERE, as all are unless `by_type` */
  uint32_t *earliest; /* scratch, by type */
  bool by_type;
} mps_queue;

/* With `by_type`, only the first waiting task of each type is offered. False when out of memory. */
bool mps_queue_init(mps_queue *queue, mps_arena *memory, const mps_instance *instance, bool by_type);

/* Lets the first `places` of the order wait. It borrows the order. */
void mps_queue_fill(mps_queue *queue, const uint32_t *order, uint32_t places);

/* The two least sizes that wait, with MPS_UNLIMITED for one that there is not. */
void mps_queue_narrowest(const mps_queue *queue, int64_t sizes[2]);

/* Makes the set of the offered tasks that fit a width. False if it is empty. */
static inline bool mps_queue_fitting(const mps_queue *queue, int64_t width, uint64_t *fitting) {
  const size_t words = queue->words;
  const uint64_t *narrow = queue->sets.sizes.up_to + mps_ranks_of(&queue->sets.sizes.ranks, width) * words;
  uint64_t any = 0;
  for (size_t word = 0; word < words; word++) any |= fitting[word] = queue->offered[word] & narrow[word];
  return any;
}

/* Whether mps_side_rank works: it needs doubles that keep neighbouring whole numbers well apart. */
static inline bool mps_queue_ranks_numbers(const mps_instance *instance) {
  return mps_max(instance->max_size, instance->max_duration) < (int64_t)1 << 48;
}

/* The greatest rank whose value is at most half a unit above this number, as a strategy sees both; 0 for NaN.
 */
static inline uint32_t mps_side_rank(const mps_side *side, double number) {
  double whole = number * side->scale + 0.5;
  whole = whole > 0 ? whole : 0;
  return mps_ranks_of(&side->sets->ranks, (int64_t)(whole < 0x1p62 ? whole : 0x1p62));
}

static inline void mps_queue_take(mps_queue *queue, uint32_t place) {
  uint32_t twin = queue->twin[place];
  queue->offered[place / 64] ^= (uint64_t)1 << place % 64;
  if (twin != MPS_NOWHERE) queue->offered[twin / 64] |= (uint64_t)1 << twin % 64;
}

#endif

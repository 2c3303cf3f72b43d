/* The tasks of an order that wait to be placed, as bit sets over its places. */
#ifndef MPS_QUEUE_H
#define MPS_QUEUE_H

#include "core/model/instance.h"
#include "core/util/ranks.h"

/* The tasks by their size, or by their duration. */
typedef struct {
  mps_ranks ranks;
  uint32_t *rank;  /* by task */
  double *shown;   /* by rank: the value as a strategy sees it. The first is NaN */
  double scale;    /* from that back to about the whole number */
  uint64_t *up_to; /* by rank: the set of the places whose rank is no greater; NULL if it is not kept */
} mps_side;

typedef struct {
  const mps_instance *instance;
  size_t words; /* of a set */
  mps_side sizes, durations;
  double *size, *duration; /* by task, as a strategy sees them */
  const uint32_t *order;
  int64_t work;       /* of the order's tasks */
  uint64_t *offered;  /* the waiting places, but for those that wait behind a twin */
  uint32_t *twin;     /* by place: the next of the same type; or MPS_NOWHERE, as all are unless `by_type` */
  uint32_t *earliest; /* scratch, by type */
  bool by_type;
} mps_queue;

/* With `by_type`, only the first waiting task of each type is offered. False when out of memory. */
bool mps_queue_init(mps_queue *queue, mps_arena *memory, const mps_instance *instance, bool by_type,
                    bool sets_of_durations);

/* Lets the first `places` of the order wait. It borrows the order. */
void mps_queue_fill(mps_queue *queue, const uint32_t *order, uint32_t places);

/* The two least sizes that wait, with MPS_UNLIMITED for one that there is not. */
void mps_queue_narrowest(const mps_queue *queue, int64_t sizes[2]);

/* The places, waiting or not, of the tasks that fit a width. */
static inline const uint64_t *mps_queue_fitting(const mps_queue *queue, int64_t width, size_t words) {
  return queue->sizes.up_to + mps_ranks_of(&queue->sizes.ranks, width) * words;
}

/* The rank of the value that a strategy sees as this number, or 0 if there is none. */
static inline uint32_t mps_side_find(const mps_side *side, double number) {
  double whole = number * side->scale + 0.5;
  whole = whole < 0x1p62 ? whole : 0;
  uint32_t rank = mps_ranks_of(&side->ranks, mps_max((int64_t)(whole > 0 ? whole : 0), 0));
  return side->shown[rank] == number ? rank : 0;
}

static inline void mps_queue_take(mps_queue *queue, uint32_t place) {
  uint32_t twin = queue->twin[place];
  queue->offered[place / 64] ^= (uint64_t)1 << place % 64;
  if (twin != MPS_NOWHERE) queue->offered[twin / 64] |= (uint64_t)1 << twin % 64;
}

#endif

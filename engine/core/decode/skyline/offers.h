/* The shapes that tasks offer to the skyline decoder. Each shape stands as a task of its own in a plain
 * instance, and an order of the tasks becomes a longer one of those. */
#ifndef MPS_OFFERS_H
#define MPS_OFFERS_H

#include "core/model/choice.h"

typedef struct {
  const mps_instance *tasks;
  mps_instance *shapes; /* numbered as in the tasks' `shapes`; its user frees it */
  uint32_t *task;       /* by shape */
  mps_shape box;        /* that the next three were worked out for */
  uint32_t *offered;    /* from a task's `shape_index` on, least work first */
  uint8_t *count;       /* by task */
  int64_t *least;       /* by task: the work of the first */
  uint32_t *order, places;
} mps_offers;

/* For an instance with MPS_SHAPES. False when out of memory. */
bool mps_offers_init(mps_offers *offers, mps_arena *memory, const mps_instance *instance);

/* Sets `order` from the first `places` of an order of the tasks, and returns their least work in this box. */
int64_t mps_offers_spread(mps_offers *offers, const uint32_t *order, uint32_t places, mps_shape box);

/* The first place of the task that has this one. Its others follow. */
static inline uint32_t mps_offers_first_place(const mps_offers *offers, uint32_t place) {
  const uint32_t first = offers->offered[offers->tasks->shape_index[offers->task[offers->order[place]]]];
  while (offers->order[place] != first) place--;
  return place;
}

#endif

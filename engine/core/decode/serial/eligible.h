/* The tasks of an order that wait for no other, as the ones before them are placed. They are known by their
 * places in the order. A task that the order leaves out holds nothing up. */
#ifndef MPS_ELIGIBLE_H
#define MPS_ELIGIBLE_H

#include "core/model/features.h"

typedef struct {
  const mps_instance *instance;
  const uint32_t *order;
  uint32_t *place;        /* by task; MPS_NOWHERE if it is left out */
  uint32_t *waits;        /* by task */
  uint64_t *words;        /* a bit for each place */
  uint32_t count, lowest; /* of the places; no word below `lowest` has a bit */
} mps_eligible;

/* False when out of memory. */
bool mps_eligible_init(mps_eligible *self, mps_arena *memory, const mps_instance *instance);

void mps_eligible_begin(mps_eligible *self, const uint32_t *order, uint32_t count);

/* The first eligible place from this one on; MPS_NOWHERE if there is none. */
uint32_t mps_eligible_from(mps_eligible *self, uint32_t place);

/* Takes the task of an eligible place out, which may let its followers in. */
uint32_t mps_eligible_take(mps_eligible *self, uint32_t place);

/* Writes the list in which each task is the first of the order that is eligible. */
void mps_eligible_list(mps_eligible *self, const uint32_t *order, uint32_t count, uint32_t *list);

#endif

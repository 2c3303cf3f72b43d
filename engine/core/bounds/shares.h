/* Shared machines. The arguments of axis.h hold for each resource twice: within one machine, and with all the
 * machines pooled. */
#ifndef MPS_SHARES_H
#define MPS_SHARES_H

#include "core/bounds/axis.h"
#include "core/model/instance.h"

/* A resource of all the machines together. Amounts are shifted right, so that no sum overflows. */
typedef struct {
  mps_axis axis;
  int64_t capacity; /* of one machine, not shifted */
  int shift;
} mps_pooled;

typedef struct {
  mps_pooled *pooled;
  uint32_t count;
  int64_t work; /* for which machines must be in use, given what each can host at once */
  int64_t total_size;
} mps_shares;

/* The instance has needs. False when out of memory. */
bool mps_shares_init(mps_shares *shares, mps_arena *memory, const mps_instance *instance);

/* 0 if it is zeroed. */
int64_t mps_shares_makespan(const mps_shares *shares, int64_t machines);

#endif

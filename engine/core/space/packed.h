/* The resources of a machine, packed into words so that one addition and one test serve them all. Each has a
 * field that counts up to its capacity, and above that a guard bit, which an overload sets. */
#ifndef MPS_PACKED_H
#define MPS_PACKED_H

#include "core/model/features.h"

typedef struct {
  uint32_t words, bits;    /* `bits` of the last word are in use */
  uint64_t *guards, *idle; /* by word */
  uint64_t *need;          /* by task, and then by word */
} mps_packed;

/* For an instance with MPS_NEEDS. False when out of memory. */
bool mps_packed_init(mps_packed *self, mps_arena *memory, const mps_instance *instance);

static inline bool mps_packed_fits(const mps_packed *self, const uint64_t *load, const uint64_t *need) {
  uint64_t over = (load[0] + need[0]) & self->guards[0];
  for (uint32_t word = 1; word < self->words; word++) over |= (load[word] + need[word]) & self->guards[word];
  return !over;
}

#endif

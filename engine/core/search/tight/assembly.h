/* Makes a search's joins again, and moves the tasks of each part to their place in the whole. */
#ifndef MPS_ASSEMBLY_H
#define MPS_ASSEMBLY_H

#include "core/search/tight/joins.h"

typedef struct {
  uint32_t count;
  bool twins;
  mps_block slots[MPS_BLOCKS_MOST_TASKS];
  struct mps_member {
    uint8_t slot;
    mps_block corner, sides; /* as they are in that slot's block */
  } tasks[MPS_BLOCKS_MOST_TASKS];
} mps_assembly;

/* `slots` hold the `count` tasks, each alone. */
void mps_assembly_begin(mps_assembly *assembly, const mps_block *slots, uint32_t count, bool twins);

void mps_assembly_join(mps_assembly *assembly, const mps_join *join);

/* One block is left. It is turned if it fits the box only so. */
void mps_assembly_end(mps_assembly *assembly, mps_block box, const mps_instance *instance,
                      mps_schedule *schedule);

#endif

/* The parallel generation scheme, as a queue would run the tasks: whenever machines come free or a task
 * becomes ready, those that fit start, in order. It honours every feature, and takes O(n log n), so it gives
 * the first schedules of any instance. Each task has the shape that mps_allot gives it. */
#ifndef MPS_DISPATCH_H
#define MPS_DISPATCH_H

#include "core/decode/decoder.h"

/* A box decoder for whole orders that places every task, whatever the box's makespan. Its energy is 0. It
 * counts its `steps`. NULL when out of memory. */
mps_decoder *mps_dispatch_new(const mps_instance *instance, bool contiguous);

/* The rules that give it orders. The first goes by the longest path from a task's start, and the second by
 * its work as well; further ones stray from those at random. */
bool mps_dispatch_order(const mps_instance *instance, uint32_t rule, uint64_t seed, uint32_t *order);

#endif

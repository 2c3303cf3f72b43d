/* The box decoder of the any-machines model: whenever machines come free, every waiting task that fits
 * starts, in order. Its energy is the work done after the box's makespan. A decode takes O(n log n). One that
 * is cut still scores the machines that it has used. */
#ifndef MPS_BACKFILL_H
#define MPS_BACKFILL_H

#include "core/decode/decoder.h"

/* Schedules are MPS_UNASSIGNED. NULL when out of memory. */
mps_decoder *mps_backfill_new(const mps_instance *instance);

#endif

/* The serial decoder: each task in turn goes where it can start soonest, which may be a hole under the tasks
 * before it. For neighbouring machines this is known as bottom-left-fill.
 *
 * Its energy is the work done after the box's makespan. It can read just the first places of each order, its
 * head. Such a decode is never complete, but its score has the head's makespan. */
#ifndef MPS_SERIAL_H
#define MPS_SERIAL_H

#include "core/decode/decoder.h"

/* For any machines, and for neighbouring ones. They count their `steps`. NULL when out of memory. */
mps_decoder *mps_serial_new(const mps_instance *instance);
mps_decoder *mps_serial_new_contiguous(const mps_instance *instance);

/* Makes it read from 1 to all of the places. In the energy, each task then counts as wider by `extra_width`
 * times the machines, or long narrow ones would overrun at little cost. False if the decoder is of another
 * kind. */
bool mps_serial_set_head(mps_decoder *decoder, uint32_t places, double extra_width);

#endif

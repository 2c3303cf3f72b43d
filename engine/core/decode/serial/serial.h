/* The serial decoder: the first task of the order that waits for no other goes where it can start soonest,
 * and so on. It honours every feature. The box's makespan never moves a task, and the energy is the work that
 * is done after it.
 */
#ifndef MPS_SERIAL_H
#define MPS_SERIAL_H

#include "core/decode/decoder.h"
#include "core/formula/strategy.h"

typedef struct {
  bool contiguous;
  uint32_t passes; /* of forward-backward improvement, at most; they end when one gains nothing */
  const mps_strategy *strategy; /* a priority rule, which is copied; NULL to go by the order */
  mps_isa isa;
} mps_serial_plan;

/* A box decoder. It counts its `steps`. NULL when out of memory. */
mps_decoder *mps_serial_new(const mps_instance *instance, const mps_serial_plan *plan);

/* After a whole decode, writes the order that gives its schedule with no rule and no passes. False if the
 * decoder is of another kind. */
bool mps_serial_list(const mps_decoder *decoder, uint32_t *order);

/* The same decoder for filling holes, on any machines and on neighbouring ones. It has no passes, so it can
 * resume, and the annealer leaves its box as it is. It can read just the first places of each order, its
 * head. Such a decode is never complete, but its score has the head's makespan. */
mps_decoder *mps_serial_new_filler(const mps_instance *instance);
mps_decoder *mps_serial_new_contiguous_filler(const mps_instance *instance);

/* Makes a filler read from 1 to all of the places. In the energy, each task then counts as wider by
 * `extra_width` times the machines, or long narrow ones would overrun at little cost. False if the decoder is
 * of another kind. */
bool mps_serial_set_head(mps_decoder *decoder, uint32_t places, double extra_width);

#endif

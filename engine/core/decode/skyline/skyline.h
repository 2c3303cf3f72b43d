/* The skyline decoder, the box decoder of the contiguous model. tree.h states its rule. Up to about a
 * thousand tasks, bit sets of places in the order make each choice a few ANDs; above that, the tree takes
 * over. */
#ifndef MPS_SKYLINE_H
#define MPS_SKYLINE_H

#include "core/decode/decoder.h"

/* The box starts as max_size x MPS_UNLIMITED. NULL when out of memory. */
mps_decoder *mps_skyline_new(const mps_instance *instance);

#endif

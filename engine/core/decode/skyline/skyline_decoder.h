/* The skyline decoder, the box decoder of the contiguous model.
 *
 * It takes the lowest gap of the skyline, the first of equals. Among the waiting tasks that fit the gap and
 * the box, it prefers these, with ties to the order:
 *   1. one with the gap's width and the height of a wall;
 *   2. one with the gap's width;
 *   3. one that leaves room for the narrowest waiting task, and has the height of the taller wall;
 *   4. one that leaves that room.
 * The task goes against the taller wall, the first of equals. If nothing fits, the gap rises to its lower
 * wall. The box's sides are walls as high as its makespan.
 *
 * A task with a choice waits in each of its shapes that fits the box, least work first and otherwise as it
 * lists them. It holds back those whose extra work the box's spare area cannot pay for. Where the makespan
 * has no limit, the least that the work allows stands in for it. A task that is left out counts with its
 * least work. */
#ifndef MPS_SKYLINE_DECODER_H
#define MPS_SKYLINE_DECODER_H

#include "core/decode/decoder.h"

/* NULL when out of memory. */
mps_decoder *mps_skyline_decoder_new(const mps_instance *instance);

/* The form that the above takes past a thousand tasks or shapes, at O(n log n) a decode. */
mps_decoder *mps_skyline_decoder_new_large(const mps_instance *instance);

#endif
